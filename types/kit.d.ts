export * from './kit.cjs';
