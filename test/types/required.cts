import required = require('metaobject');
import type { hook } from 'metaobject' with { 'resolution-mode': 'import' };

// Both module systems see the same unique symbols.
export const call: typeof hook.call = required.hook.call;
