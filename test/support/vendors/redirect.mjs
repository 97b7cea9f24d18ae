// Preloaded into a real MCP server. It sends the vendor's requests to a mock on loopback and refuses all others.
import net from "node:net";

const mock = new URL(process.env.MOCK_URL);
const realFetch = globalThis.fetch;

globalThis.fetch = (input, init) => {
  const url = new URL(input instanceof Request ? input.url : input);
  if (url.host !== process.env.MOCK_FOR && url.host !== mock.host)
    return Promise.reject(new Error(`Tests may not reach ${url.host}`));
  const local = new URL(url.pathname + url.search, mock);
  return realFetch(input instanceof Request ? new Request(local, input) : local, init);
};

// Libraries that do not use fetch still have to open a socket.
const connect = net.Socket.prototype.connect;
net.Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const { host, port } = typeof first === "object" ? first : { port: first, host: second };
  if (host !== mock.hostname || String(port) !== mock.port) throw new Error(`Tests may not reach ${host}:${port}`);
  return connect.apply(this, args);
};
