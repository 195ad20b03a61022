/** Whether an EventDispatcher has any listener for a type. three has no public way to ask. */
export function hasListeners(dispatcher: object, type: string): boolean {
  const {_listeners: listeners} = dispatcher as {_listeners?: Partial<Record<string, unknown[]>>};
  return Boolean(listeners?.[type]?.length);
}
