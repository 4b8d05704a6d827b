import { Stamp } from '../../support/language.js';
import { locate, pathKey } from './contents.js';
import { edgesOf, type GraphNode } from './nodes.js';
import { pathAlong, routesOf } from './routes.js';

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

/** Where a change happened, as one subscribed object sees it. */
export interface Whereabouts {
  node: GraphNode;
  root: GraphNode;
  /** Whether the path ends in a key of the changed object, as that of a splice does not. */
  hasKey: boolean;
}

function pathsThroughHolders({ node, root }: Whereabouts): unknown[][] {
  return edgesOf(node).flatMap((edge) => {
    const holder = locate(edge);
    const route = holder && routesOf(edge.holder).find((each) => each.root === root);
    const above = route && pathAlong(route, holder);
    return above ? [[...above, pathKey(edge)]] : [];
  });
}

/** Puts `paths` on a change, which stays a plain object that `deepStrictEqual` and `structuredClone` take as one. */
class WithPaths extends Stamp {
  #place: Whereabouts;

  constructor(change: Change | Splice, place: Whereabouts) {
    super(change);
    this.#place = place;
  }

  static pathsOf(this: WithPaths & Located): unknown[][] {
    const place = this.#place;
    const last = place.hasKey ? this.path.slice(-1) : [];
    const paths = pathsThroughHolders(place)
      .map((path) => [...path, ...last])
      .sort((a, b) => a.length - b.length);
    return place.node === place.root || !paths.length ? [this.path, ...paths] : paths;
  }
}

/** Defining this takes about a fifth of a write's time. On a prototype it would cost nothing, but a change would be no plain object. */
const PATHS = { get: WithPaths.pathsOf, configurable: true };

export function withPaths<Made extends Change | Splice>(change: Made, place: Whereabouts): Made {
  new WithPaths(change, place);
  return Object.defineProperty(change, 'paths', PATHS);
}
