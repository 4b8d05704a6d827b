import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** The code of the first example under a heading of the manual. */
export function recipe(page, heading) {
  const text = readFileSync(`docs/${page}.md`, 'utf8');
  return /^```ts\n([^]*?)^```$/m.exec(text.slice(text.indexOf(`# ${heading}\n`)))[1];
}

/** Runs that example, and gives what it exports. What it prints goes to `printed`, then and later. */
export async function importRecipe(page, heading) {
  const source = `export const printed = []; const console = { log: (line) => printed.push(line) }; ${recipe(page, heading)}`;
  const code = ts
    .transpile(source, { target: 'es2022' })
    .replace(/'(metaobject[\w/]*)'/g, (_, name) => `'${import.meta.resolve(name)}'`);
  const exported = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  exported.printed.length = 0;
  return exported;
}
