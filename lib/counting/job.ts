// One pass over alignment files, for any consumers of native/core/consumers.
import { tmpdir } from 'node:os';

import type { Alias } from '../annotation/aliases.js';
import type { Annotation } from '../annotation/annotation.js';
import { nativeAnnotation, toNameLines } from '../annotation/native.js';
import { TallyseqError, throwIfAborted } from '../errors.js';
import {
  addon,
  type NativeEnding,
  type NativeFile,
  type NativeProfile,
  type RouteResult,
} from './native.js';
import { nameOfFile } from '../io/paths.js';
import type { RunOptions } from './options.js';

/** One way to pair and assign a file's reads. RouteRequest in C++ explains the members. */
export interface Route {
  readonly annotation?: Annotation;
  readonly aliases?: readonly Alias[];
  /** Sending the IDs of genes takes time, so it is done only for a consumer that writes them. */
  readonly namesGenes?: boolean;
  readonly rules?: object;
  readonly onlyIfSingleEnd?: boolean;
  /** The options of each consumer, by its name. */
  readonly consumers: Readonly<Record<string, object | undefined>>;
}

/** Whatever has something to ask of a job. */
export interface JobClient {
  /** Called once for each file, before any is read. */
  routesFor(file: number): Route[];
  /** Gets the results of those routes. Files finish in any order. */
  accept(file: NativeFile, results: readonly RouteResult[]): void;
}

const DEFAULT_MAX_MEMORY = 512 * 2 ** 20;
const PROGRESS_INTERVAL_MS = 100;

function nativeAliases(aliases: readonly Alias[] = []): object {
  // In featureCounts the last line about a name holds; in the addon, the first.
  const latestFirst = aliases.toReversed();
  return {
    inAnnotation: toNameLines(latestFirst.map(([inAnnotation]) => inAnnotation)),
    inReads: toNameLines(latestFirst.map(([, inReads]) => inReads)),
  };
}

function requestOf(run: RunOptions, routesOfFiles: readonly Route[][]): object {
  const all = routesOfFiles.flat();
  const annotations = [...new Set(all.flatMap(({ annotation }) => annotation ?? []))];
  const aliasSets = [...new Set(all.map(({ aliases }) => aliases))];
  const namesGenes = all.some((route) => route.namesGenes);
  return {
    annotations: annotations.map((annotation) => nativeAnnotation(annotation, namesGenes)),
    aliasSets: aliasSets.map(nativeAliases),
    files: run.files.map((path, file) => ({
      path,
      label: nameOfFile(path),
      routes: routesOfFiles[file].map((route) => ({
        ...route,
        annotation: route.annotation && annotations.indexOf(route.annotation),
        aliases: aliasSets.indexOf(route.aliases),
      })),
    })),
    threads: run.threads,
    maxMemory: run.maxMemory ?? DEFAULT_MAX_MEMORY,
    tmpDir: run.tmpDir ?? tmpdir(),
    ignoreMissingEof: run.ignoreMissingEof,
    cramReference: run.cramReference ?? '',
  };
}

/** Runs in the background. It settles only once the job's threads have let go of all files. */
export async function runJob(
  run: RunOptions & { readonly threads: number },
  clients: readonly JobClient[],
  totalBytes: number | undefined,
): Promise<NativeProfile> {
  const { files, onProgress, signal } = run;
  throwIfAborted(signal);
  const routes = files.map((_, file) => clients.map((client) => client.routesFor(file)));
  const request = requestOf(
    run,
    routes.map((ofClients) => ofClients.flat()),
  );
  let filesDone = 0;
  const accept = (file: NativeFile): void => {
    const pending = [...file.routes];
    for (const [at, client] of clients.entries()) {
      client.accept(file, pending.splice(0, routes[file.file][at].length));
    }
    filesDone++;
  };
  const reportProgress = (): void => {
    const totalFiles = files.length;
    const bytesRead = (filesDone === totalFiles ? totalBytes : undefined) ?? job.bytesRead();
    onProgress?.({ bytesRead, totalBytes, recordsRead: job.recordsRead(), filesDone, totalFiles });
  };
  const stop = (): void => {
    job.stop();
  };
  const callbackErrors: unknown[] = [];
  const guarded = <Argument>(callback: (argument: Argument) => void, argument: Argument): void => {
    try {
      if (callbackErrors.length === 0) callback(argument);
    } catch (error) {
      callbackErrors.push(error);
      stop();
    }
  };

  let end: (ending: NativeEnding) => void;
  const ended = new Promise<NativeEnding>((resolve) => (end = resolve));
  const job = addon().startJob(request, (event) => {
    if (event.kind === 'file') guarded(accept, event.result);
    else end(event);
  });
  const timer = onProgress && setInterval(guarded, PROGRESS_INTERVAL_MS, reportProgress, undefined);
  signal?.addEventListener('abort', stop);
  const ending = await ended;
  signal?.removeEventListener('abort', stop);
  clearInterval(timer);

  if (callbackErrors.length > 0) throw callbackErrors[0];
  if (ending.kind === 'done') reportProgress();
  throwIfAborted(signal);
  if (ending.kind === 'failed') throw new TallyseqError(ending.code, ending.message);
  return { serialSeconds: ending.serialSeconds, workSeconds: ending.workSeconds };
}
