/**
 * Takes comments and indentation out of a module's shaders, which no minifier looks into. Lines keep
 * their numbers. A shader with a template inside it is compacted up to there.
 */
export function compactGlsl(code) {
  return code.replace(/\/\* glsl \*\/ `[^`]*`/g, shader =>
    shader.replace(/ *\/\/[^\n`]*/g, '').replace(/\n +/g, '\n')
  );
}
