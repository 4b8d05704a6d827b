// Sends what the suite prints to its server, once it has printed its totals or has failed to load.
let output = '';

const send = () => fetch('/output', { method: 'POST', body: output });

console.log = (text) => {
  output += `${text}\n`;
  if (String(text).includes('Duration:')) send();
};

globalThis.addEventListener('error', ({ error }) => {
  output += `${error}\n${error?.stack}`;
  send();
});
