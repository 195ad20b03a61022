export const title = 'Folders of a file';
export const engines = ['three-strata'];

export const rows = {
  many: {label: 'KML of 1,600 folders of one named point: to the first frame'},
  one: {label: 'the same points in one folder'},
  ratio: {label: '1,600 folders over one', target: [2]},
  switched: {label: 'switch one of the 1,600 folders, to the next frame'},
  frame: {label: 'that frame with no switch'}
};

export async function measure() {
  const {measureFolders} = await import('../page/measure-folders.js');
  return measureFolders();
}
