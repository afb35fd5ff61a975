/** The arrays that a kernel fills. They must be in shared memory. */
export type KernelOutput = Readonly<Record<string, Float64Array | Int32Array | Uint8Array>>;

/**
 * Work on independent items, usually genes, that any thread can do. What an item gets must not
 * depend on the items before it, since which thread takes which is a matter of chance.
 */
export interface Kernel<Input, Output extends KernelOutput> {
  /** Where a worker finds this kernel: a module under lib and its export, as `de/fit.js#fitKernel`. */
  readonly location: string;
  /**
   * Allocates one thread's scratch space, and returns the function for one item. `input` is plain
   * data; each worker gets a copy of whatever in it is not in shared memory.
   */
  prepare(input: Input, output: Output): (item: number) => void;
}

/** One run of a kernel, as every thread sees it. */
export interface Job {
  readonly id: number;
  readonly location: string;
  readonly input: unknown;
  readonly output: KernelOutput;
  readonly items: number;
  readonly itemsPerBlock: number;
  /** Indexed by {@link NEXT_ITEM} and {@link ITEMS_DONE}. */
  readonly counters: Int32Array;
}

export const NEXT_ITEM = 0;
export const ITEMS_DONE = 1;

/** Does the next block that no thread has taken, and says whether there was one. */
export function runBlock(job: Job, runItem: (item: number) => void): boolean {
  const start = Atomics.add(job.counters, NEXT_ITEM, job.itemsPerBlock);
  if (start >= job.items) return false;
  const end = Math.min(job.items, start + job.itemsPerBlock);
  for (let item = start; item < end; item++) runItem(item);
  Atomics.add(job.counters, ITEMS_DONE, end - start);
  return true;
}
