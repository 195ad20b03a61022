export const title = '1,600 SVG icons';
export const engines = ['three-strata', 'plain images'];

export const rows = {
  load: {label: 'on screen, or only drawn to a canvas', target: [1.5, 'plain images']},
  stall: {label: 'longest task meanwhile', target: [100]}
};

export async function measure(engine) {
  const {measureIcons, measurePlainImages} = await import('../page/measure-icons.js');
  return engine === 'plain images' ? measurePlainImages() : measureIcons();
}
