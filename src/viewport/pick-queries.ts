// What a viewport loads once it has something to pick.
export {IdPass} from '../picking/id-pass.ts';
export {pickArea} from '../picking/pick-area.ts';
export {pickNearest} from '../picking/pick-nearest.ts';
export {pickStack} from '../picking/pick-stack.ts';
