import assert from 'node:assert/strict';
import { EventEmitter as NodeEmitter } from 'node:events';
import Emitter3 from 'eventemitter3';
import { Class } from 'metaobject';
import { mixin } from 'metaobject/kit';
import { tests } from '../helpers.js';

tests('mixins of real classes', {
  'EventEmitter, Map and a class from npm mix in one class'() {
    const Store = Class('Store', [mixin(NodeEmitter), mixin(Map)], {
      set(key, value) {
        this.emit('set', key);
        return super.set(key, value);
      },
    });
    const Bus = Class('Bus', [mixin(Emitter3), mixin(Set)]);
    const heard = [];
    const [store, other, bus] = [Store(), Store(), Bus()];
    store.once('set', (key) => bus.emit('key', key));
    bus.on('key', (key) => heard.push(key) && bus.add(key));
    other.set('other', 0);
    store.set('a', 1).set('b', 2);
    assert.deepEqual(
      [heard, [...bus], store.size, store.listenerCount('set'), bus.eventNames()],
      [['a'], ['a'], 2, 0, ['key']],
    );
    assert.equal(Store.defaultMaxListeners, NodeEmitter.defaultMaxListeners);
    assert.throws(() => store.emit('error', new RangeError('unheard')), RangeError);
  },
});
