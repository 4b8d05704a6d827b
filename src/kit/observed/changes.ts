import { Stamp } from '../../support/language.js';
import { pathKey } from './contents.js';
import { locate, pathTo } from './graph.js';
import { edgesOf, type Node } from './nodes.js';

interface Located {
  /** The keys from the subscribed object to what changed. A member of a Set is its own key. */
  path: unknown[];
  /** One such path through each holder of the changed object. It is worked out when it is read. */
  readonly paths?: unknown[][];
}

/** One change. Its values are never wrappers. */
export interface Change extends Located {
  type: 'set' | 'delete';
  oldValue: unknown;
  newValue: unknown;
}

/** What an array method did, in a batch. Its path leads to the array. */
export interface Splice extends Located {
  type: 'splice';
  index: number;
  removed: unknown[];
  added: unknown[];
}

/** A change stays a plain object, which `deepStrictEqual` and `structuredClone` take as one. */
class Origin extends Stamp {
  #node: Node;
  #hasKey: boolean;

  constructor(change: Change | Splice, node: Node, hasKey: boolean) {
    super(change);
    this.#node = node;
    this.#hasKey = hasKey;
  }

  static pathsOf(this: Origin & Located): unknown[][] {
    const node = this.#node;
    const last = this.#hasKey ? this.path.slice(-1) : [];
    const paths = edgesOf(node).flatMap((edge) => {
      const above = locate(node, edge) && pathTo(edge.holder);
      return above ? [[...above, pathKey(edge), ...last]] : [];
    });
    return node.depth === 0 || !paths.length ? [this.path, ...paths] : paths;
  }
}

const PATHS = { get: Origin.pathsOf, configurable: true };

export function withPaths<Made extends Change | Splice>(
  change: Made,
  node: Node,
  hasKey: boolean,
): Made {
  new Origin(change, node, hasKey);
  return Object.defineProperty(change, 'paths', PATHS);
}
