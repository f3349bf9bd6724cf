// Clients of the live feed that read everything and parse nothing, since they share the cores with the server.

import { once } from 'node:events';
import { get } from 'node:http';

const [url, count] = process.argv.slice(2);
const headers = {
  connection: 'upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': 13,
  'sec-websocket-key': btoa('sixteen letters.'),
};
const sockets = [];
while (sockets.length < Number(count)) {
  const [, socket] = await once(get(`${url}/api/v1/live`, { headers }), 'upgrade');
  sockets.push(socket.resume());
}
process.on('message', () => process.send(Math.min(...sockets.map(({ bytesRead }) => bytesRead))));
process.send('ready');
