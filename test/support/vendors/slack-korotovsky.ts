import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { execa } from "execa";
import { freshFolder, serverModules } from "../machine.ts";

/**
 * The real korotovsky server on the rig from `startSlack`. It is a Go program, so it is led there by a proxy
 * that ends TLS itself and never connects onward. Go trusts SSL_CERT_FILE only on Linux.
 */
export async function startKorotovsky(slack) {
  const HOME = freshFolder();
  const [key, cert] = [join(HOME, "key.pem"), join(HOME, "cert.pem")];
  await execa`openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=slack.com -keyout ${key} -out ${cert}
    -addext subjectAltName=DNS:slack.com,DNS:*.slack.com`;
  const tls = createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) =>
    slack.mock.http.emit("connection", socket),
  );
  const proxy = createServer().on("connect", ({ url }, socket) => {
    if (!/(^|\.)slack\.com:443$/.test(url)) return socket.destroy();
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    tls.emit("connection", socket);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const address = `http://127.0.0.1:${proxy.address().port}`;
  const binary = "slack-mcp-server-linux-amd64";
  return {
    server: {
      command: join(serverModules, binary, "bin", binary),
      args: ["--transport", "stdio"],
      cwd: HOME,
      env: {
        HOME,
        SLACK_MCP_XOXP_TOKEN: "xoxp-test",
        SLACK_MCP_ADD_MESSAGE_TOOL: "true",
        SLACK_MCP_PROXY: address,
        HTTPS_PROXY: address,
        HTTP_PROXY: address,
        SSL_CERT_FILE: cert,
      },
    },
    close: () => proxy.close(),
  };
}
