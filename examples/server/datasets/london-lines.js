// Rail lines: OpenStreetMap contributors, ODbL. Boroughs: National Statistics and Ordnance Survey
// data, Crown copyright and database right 2015, Open Government Licence 3.0.
import {mesh} from 'topojson-client';
import {readVega} from '../vega.js';

export default () => {
  const tube = readVega('londonTubeLines.json');
  const boroughs = readVega('londonBoroughs.json');
  const {geometries} = tube.objects.line;
  return {
    borders: mesh(boroughs, boroughs.objects.boroughs).coordinates,
    lines: [...new Set(geometries.map(({id}) => id))].flatMap(name => {
      const stretches = geometries.filter(({id}) => id === name);
      const {coordinates} = mesh(tube, {type: 'GeometryCollection', geometries: stretches});
      return coordinates.map(path => ({name, path}));
    })
  };
};
