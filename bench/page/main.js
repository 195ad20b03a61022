// The page that runs one case in one engine. Each gets a page of its own.
const cases = import.meta.glob('../cases/*.js');

window.runCase = async (name, engine) => {
  const {measure} = await cases[`../cases/${name}.js`]();
  return measure(engine);
};
