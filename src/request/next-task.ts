/** Gives the page a turn. A timer would wait 4 ms, and a second in a tab that is in the background. */
export async function nextTask(): Promise<void> {
  const {port1, port2} = new MessageChannel();
  await new Promise(resolve => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
}
