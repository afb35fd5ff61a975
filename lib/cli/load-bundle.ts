// Compiling takes a fifth of what a small count adds to Node's start, so V8's bytecode is kept.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

import type * as Main from './main.js';

export interface LoadedBundle {
  readonly main: typeof Main.main;
  /** Whether the kept bytecode was used. V8 refuses that of any other version. */
  readonly wasCached: boolean;
  /** The content for {@link cacheFileOf}, with every function that has run so far. */
  cacheContent(): Buffer;
}

type Wrapped = (
  module: object,
  require: NodeJS.Require,
  __filename: string,
  __dirname: string,
) => void;

export function cacheFileOf(bundle: string): string {
  return `${bundle}.bytecode`;
}

/** It starts with a copy of its source, since V8 would run it for any source of that length. */
function bytecodeFor(bundle: string, source: Buffer): Buffer | undefined {
  try {
    const kept = readFileSync(cacheFileOf(bundle));
    return source.equals(kept.subarray(0, source.length))
      ? kept.subarray(source.length)
      : undefined;
  } catch {
    return undefined;
  }
}

export function loadBundle(bundle: string): LoadedBundle {
  const source = readFileSync(bundle);
  const script = new Script(
    `(function (module, require, __filename, __dirname) {${source.toString()}\n})`,
    {
      filename: bundle,
      cachedData: bytecodeFor(bundle, source),
    },
  );
  const module = { exports: {} as typeof Main };
  (script.runInThisContext() as Wrapped)(module, createRequire(bundle), bundle, dirname(bundle));
  return {
    main: module.exports.main,
    wasCached: script.cachedDataRejected === false,
    cacheContent: () => Buffer.concat([source, script.createCachedData()]),
  };
}
