import type {Material, WebGLRenderer} from 'three';

interface Diagnostics {
  runnable: boolean;
  programLog: string;
  vertexShader: {log: string};
  fragmentShader: {log: string};
}

/** Why the program that a material was just drawn with can't run. three only logs this. */
export function compileErrorOf(renderer: WebGLRenderer, material: Material): Error | null {
  const kept = renderer.properties.get(material) as {currentProgram?: {diagnostics?: Diagnostics}};
  const diagnostics = kept.currentProgram?.diagnostics;
  if (!diagnostics || diagnostics.runnable) return null;
  const {vertexShader, fragmentShader, programLog} = diagnostics;
  const lines = [vertexShader.log, fragmentShader.log, programLog].join('\n').split('\n');
  const first = lines.find(line => line.startsWith('ERROR')) ?? programLog;
  return new Error(`its shader does not compile: ${first}`);
}
