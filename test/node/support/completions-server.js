import { once } from 'node:events';
import { createServer } from 'node:http';
import OpenAI from 'openai';

async function answer(request, response) {
  const { model, stream } = JSON.parse(Buffer.concat(await request.toArray()));
  const type = stream ? 'text/event-stream' : 'application/json';
  response.writeHead(model === 'missing' ? 404 : 200, {
    'content-type': type,
    'x-request-id': 'r1',
  });
  if (model === 'missing') return response.end('{"error":{"message":"no such model"}}');
  if (!stream) return response.end('{"choices":[{"text":"hi","message":{"content":"hi"}}]}');
  for (const [content, finish_reason] of [
    ['h', null],
    ['i', 'stop'],
  ]) {
    const choices = [{ index: 0, delta: { role: 'assistant', content }, finish_reason }];
    response.write(`data: ${JSON.stringify({ id: 'c1', choices })}\n\n`);
  }
  response.end('data: [DONE]\n\n');
}

/** Runs `use` with an openai client whose server is this process. */
export async function withClient(use) {
  const server = createServer((request, response) =>
    request.method === 'GET'
      ? response
          .setHeader('content-type', 'application/json')
          .end('{"data":[{"id":"a"},{"id":"b"}]}')
      : answer(request, response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const baseURL = `http://127.0.0.1:${server.address().port}/v1`;
    await use(new OpenAI({ apiKey: 'dummy', baseURL, maxRetries: 0 }));
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
