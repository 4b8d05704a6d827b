/* global customElements, document, HTMLElement */
import { Direct, Obj, advise, bases, defclass, hook } from 'metaobject';
import { equal, is, notNegative, ok, refuses, tests } from '../helpers.js';

const Labelled = defclass(
  class extends Obj {
    label = 'new';
    describe() {
      return `<${this.label}>`;
    }
  },
);
const Counted = defclass(class extends Obj {}, { slots: { count: notNegative } });

tests('Direct classes in the browser', {
  'a custom element with several bases is made by new, by the document and by an upgrade'() {
    const log = [];
    const Badge = defclass(
      class extends bases(Labelled, Counted, HTMLElement) {
        static observedAttributes = ['tone'];
        #tone;
        [hook.created]() {
          log.push('created');
        }
        connectedCallback() {
          this.textContent = this.describe();
        }
        attributeChangedCallback(_name, _before, tone) {
          this.#tone = tone;
        }
        describe() {
          return `${super.describe()} ${this.#tone}`;
        }
      },
      { name: 'Badge', metaclass: Direct },
    );
    const early = document.body.appendChild(document.createElement('x-badge'));
    early.setAttribute('tone', 'warm');
    customElements.define('x-badge', Badge);
    const later = [new Badge(), document.createElement('x-badge')];
    for (const badge of later) {
      badge.setAttribute('tone', 'warm');
      document.body.append(badge);
    }
    for (const badge of [early, ...later]) {
      ok(badge instanceof Badge && badge instanceof Counted && badge instanceof HTMLElement);
      equal([badge.textContent, badge.count], ['<new> warm', 0]);
      refuses(() => (badge.count = -1), /Badge\.count refuses -1/);
    }
    equal(log, ['created', 'created', 'created']);
    advise(Labelled.prototype, 'describe', { around: (next) => `${next()}!` });
    is(early.describe(), '<new>! warm');
  },

  'an Event subclass with several bases is dispatched as itself'() {
    const Ping = defclass(class extends bases(Counted, Labelled, Event) {}, { metaclass: Direct });
    const ping = new Ping('ping', { bubbles: true });
    let heard;
    document.addEventListener('ping', (event) => (heard = event));
    document.body.dispatchEvent(ping);
    is(heard, ping);
    equal([heard.type, heard.target, heard.label], ['ping', document.body, 'new']);
  },
});
