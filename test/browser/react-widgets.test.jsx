import {Canvas} from '@react-three/fiber';
import {createRef, memo, useState} from 'react';
import {MapRoot} from 'three-strata/fiber';
import {
  FullscreenWidget,
  MapCanvas,
  PopupWidget,
  SelectionWidget,
  ScaleWidget,
  widgetComponent,
  ZoomWidget
} from 'three-strata/react';
import * as classes from 'three-strata/widgets';
import {expect, test} from 'vitest';
import {commands, page} from 'vitest/browser';
import {createTestRoot, Dot} from '../support/react.jsx';

/** A widget of one's own, with no base class, that tells what happens to it. */
function createNotes() {
  const log = [];
  class Note {
    element = document.createElement('output');
    constructor(props) {
      this.id = props.id;
      this.element.textContent = props.text;
    }
    onAdd() {
      log.push(`add ${this.element.textContent}`);
      return this.element;
    }
    setProps(props) {
      if ('text' in props) this.element.textContent = props.text ?? 'no text';
    }
    onRemove() {
      log.push(`remove ${this.element.textContent}`);
    }
  }
  const shown = () => [...document.querySelectorAll('output')].map(note => note.textContent);
  return {Note, NoteWidget: memo(widgetComponent(Note)), log, shown};
}

test('widgets stand in JSX order after the `widgets` prop, and are added and removed once', async () => {
  const {Note, NoteWidget, log, shown} = createNotes();
  const {render} = createTestRoot();
  const show = texts =>
    render(
      <MapCanvas widgets={[new Note({id: 'listed', text: 'listed'})]}>
        {texts.map(text => (
          <NoteWidget key={text} text={text} />
        ))}
      </MapCanvas>
    );
  for (const texts of [['a', 'c'], ['a', 'b', 'c'], ['c', 'b', 'a'], ['b']]) {
    show(texts);
    await expect.poll(shown).toEqual(['listed', ...texts]);
  }
  render(null);
  await expect.poll(shown).toEqual([]);
  const all = ['a', 'b', 'c', 'listed'];
  expect(log.sort()).toEqual(['add', 'remove'].flatMap(verb => all.map(text => `${verb} ${text}`)));
});

test('a ref gives the widget on the map, also where it follows another of its id', () => {
  const {NoteWidget, shown} = createNotes();
  const {render} = createTestRoot();
  const ref = createRef();
  const steps = [
    [{text: 'a'}, 'a'],
    [{}, 'no text'],
    [{text: 'b', id: 'other'}, 'b'],
    [{text: 'c', id: 'other'}, 'c', 'new key']
  ];
  for (const [props, text, key] of steps) {
    render(<MapCanvas children={<NoteWidget key={key} ref={ref} id="note" {...props} />} />);
    expect([shown(), ref.current.element.isConnected]).toEqual([[text], true]);
  }
});

test('a built-in widget moves a controlled view, and follows its props', async () => {
  const scale = createRef();
  function App({unit}) {
    const [view, setView] = useState({zoom: 8});
    return (
      <MapCanvas viewState={view} onViewStateChange={change => setView(change.viewState)}>
        <ZoomWidget />
        <ScaleWidget ref={scale} unit={unit} />
        <data>{view.zoom}</data>
      </MapCanvas>
    );
  }
  const {render, container} = createTestRoot();
  render(<App unit="nautical" />);
  expect(scale.current).toBeInstanceOf(classes.ScaleWidget);
  await page.getByRole('button', {name: 'Zoom in'}).click();
  await expect.poll(() => container.querySelector('data').textContent).toBe('9');
  await expect.element(page.getByRole('img')).toHaveTextContent('5 nmi');
  render(<App />);
  await expect.element(page.getByRole('img')).toHaveTextContent('10 km');
});

test('a popup holds live JSX', async () => {
  function App() {
    const [count, setCount] = useState(0);
    return (
      <MapCanvas>
        {count !== null && (
          <PopupWidget position={[0, 0]} onClose={() => setCount(null)}>
            <button onClick={() => setCount(count + 1)}>Count {count}</button>
          </PopupWidget>
        )}
      </MapCanvas>
    );
  }
  const {render, container} = createTestRoot();
  render(<App />);
  const popup = page.getByRole('dialog');
  await popup.getByText('Count 0').click();
  await expect.element(popup).toHaveTextContent('Count 1');
  await popup.getByRole('button', {name: 'Close'}).click();
  await expect.poll(() => container.querySelector('[role=dialog]')).toBeNull();
});

test('fullscreen takes the DOM over the map along', async () => {
  const {render, container} = createTestRoot();
  render(
    <MapCanvas>
      <FullscreenWidget placement="bottom-right" />
      <output>Over the map</output>
    </MapCanvas>
  );
  await page.getByRole('button', {name: 'Enter fullscreen'}).click();
  await expect.poll(() => document.fullscreenElement).toBe(container.firstChild);
  expect(document.fullscreenElement.textContent).toBe('Over the map');
  await document.exitFullscreen();
});

test('a selection outlasts the render that it causes', async () => {
  const layer = createRef();
  function App() {
    const [hits, setHits] = useState([]);
    return (
      <MapCanvas>
        <Dot ref={layer} />
        <SelectionWidget onSelect={setHits} />
        <data>{hits.length}</data>
      </MapCanvas>
    );
  }
  const {render, container} = createTestRoot();
  render(<App />);
  const box = [['move', 100, 60], ['down'], ['move', 140, 100], ['up']];
  await commands.mouse([['keydown', 'Shift'], ...box, ['keyup', 'Shift']]);
  await expect.poll(() => container.querySelector('data').textContent).toBe('1');
  expect([...layer.current.props.selectedObjectIndices]).toEqual([0]);
});

test('widgets work over a fiber Canvas', async () => {
  const {NoteWidget, log, shown} = createNotes();
  const {render, container} = createTestRoot();
  const show = children => render(<Canvas frameloop="demand">{children}</Canvas>);
  const map = text => (
    <MapRoot>
      <NoteWidget text={text} />
      <NoteWidget text="last" />
    </MapRoot>
  );
  for (const text of ['a', 'b']) {
    show(map(text));
    await expect.poll(shown, {timeout: 20_000}).toEqual([text, 'last']);
  }
  expect(container.querySelectorAll('output')).toHaveLength(2);
  show(null);
  await expect.poll(() => log).toEqual(['add a', 'add last', 'remove b', 'remove last']);
});
