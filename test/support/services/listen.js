import {createServer} from 'node:http';

/** Serves on a free port of the loopback, to pages of any origin. Resolves to `{url, close}`. */
export async function listen(handle) {
  const server = createServer((request, response) => {
    response.setHeader('Access-Control-Allow-Origin', '*');
    response.setHeader('Access-Control-Allow-Headers', '*, authorization');
    response.setHeader('Access-Control-Expose-Headers', '*');
    if (request.method === 'OPTIONS') response.writeHead(204).end();
    else handle(new URL(request.url, `http://${request.headers.host}`), response, request);
  });
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise(resolve => server.close(resolve));
    }
  };
}
