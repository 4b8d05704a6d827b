// The constructor of EventEmitter takes a type that its module does not export.
/// <reference types="node" preserve="true" />
import { EventEmitter } from 'node:events';
import { bases, defclass } from 'metaobject';
import { mixin } from 'metaobject/kit';
import { Named } from './shapes.js';

export const Door = defclass('Door', class extends bases(Named, EventEmitter) {});

export const Store = defclass(
  'Store',
  class extends bases(mixin(EventEmitter), mixin(Map<string, number>)) {},
);
