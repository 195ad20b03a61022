// The oracle's camera and geometry, and seeded scenes. None of it shares code with the engine.
export * from '../../testing/oracle-camera.ts';
export * from '../../testing/oracle-geometry.ts';
export * from '../../testing/random.ts';
