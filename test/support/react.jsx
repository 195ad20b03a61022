// Mounts React trees for browser tests, always under StrictMode.
import {Component, forwardRef, StrictMode} from 'react';
import {flushSync} from 'react-dom';
import {createRoot} from 'react-dom/client';
import {ScatterplotLayer} from 'three-strata/react';
import {expect, onTestFinished, vi} from 'vitest';

export const SIZE = {width: 240, height: 160};

/** Keeps what is thrown below it in `errors`. */
class Boundary extends Component {
  state = {hasFailed: false};
  static getDerivedStateFromError = () => ({hasFailed: true});
  componentDidCatch = error => this.props.errors.push(error);
  render = () => (this.state.hasFailed ? null : this.props.children);
}

/**
 * A root at the page's top left that goes when the test ends. What React throws is kept in `errors`;
 * anything on the console's error stream, such as one of React's warnings, fails the test.
 */
export function createTestRoot() {
  const consoleError = vi.spyOn(console, 'error');
  const container = document.createElement('div');
  container.style.cssText = `position: fixed; left: 0; top: 0; width: ${SIZE.width}px; height: ${SIZE.height}px`;
  document.body.append(container);
  const errors = [];
  const root = createRoot(container, {onCaughtError() {}});
  onTestFinished(() => {
    root.unmount();
    container.remove();
    expect([...errors, ...consoleError.mock.calls]).toEqual([]);
  });
  const render = tree =>
    flushSync(() =>
      root.render(
        <StrictMode>
          <Boundary errors={errors}>{tree}</Boundary>
        </StrictMode>
      )
    );
  return {container, errors, render};
}

const AT_ZERO = [{position: [0, 0]}];

/** A pickable disc at longitude and latitude 0, whose `id` is its colour. */
export const Dot = forwardRef(function Dot({id = 'black', ...props}, ref) {
  const style = {getFillColor: id, getRadius: 8, radiusUnits: 'pixels'};
  return <ScatterplotLayer id={id} data={AT_ZERO} pickable {...style} {...props} ref={ref} />;
});

/** The names below a node, in tree order. A group is `{name: contents}`. */
export const namesIn = node =>
  node.children.map(child => (child.isLayerGroup ? {[child.name]: namesIn(child)} : child.name));
