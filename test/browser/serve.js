import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { bundle } from '../tooling/support/bundle.js';

const POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";
const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/suite.js"></script>';

/**
 * Serves the behaviour suite on loopback, bundled with the built library, under a strict policy.
 * The server emits `output` with all that a page has printed.
 */
export async function serveSuite() {
  const files = [
    './browser/report.js',
    './browser/policy.js',
    './browser/platform.js',
    ...readdirSync('test/behaviour').map((name) => `./behaviour/${name}`),
  ];
  const script = await bundle(files.map((file) => `import '${file}';`).join('\n'), {
    treeshake: false,
  });
  const server = createServer(async (request, response) => {
    const { url } = request;
    if (url === '/output') server.emit('output', String(Buffer.concat(await request.toArray())));
    const [type, body] = url === '/suite.js' ? ['text/javascript', script] : ['text/html', PAGE];
    response
      .writeHead(200, {
        'content-type': `${type}; charset=utf-8`,
        'content-security-policy': POLICY,
      })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}/` };
}
