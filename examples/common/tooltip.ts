import type {PointerInfo} from 'three-strata';

const element = Object.assign(document.createElement('div'), {className: 'tooltip', hidden: true});
document.body.append(element);

/** An `onHover` handler that shows a text about the row under the pointer. */
export function tooltip<Row>(describe: (row: Row) => string): (info: PointerInfo<Row>) => void {
  return info => {
    element.hidden = !info.picked;
    if (!info.picked) return;
    element.textContent = describe(info.object);
    element.style.left = `${info.x}px`;
    element.style.top = `${info.y}px`;
  };
}
