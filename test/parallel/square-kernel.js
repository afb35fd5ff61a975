const { threadId } = require('node:worker_threads');

/** Slow on the calling thread until a worker has joined in, so that one always does. */
exports.squares = {
  location: '../../test/parallel/square-kernel.js#squares',
  prepare:
    ({ failsInWorker }, { values, workerCame }) =>
    (item) => {
      if (threadId !== 0 && failsInWorker) throw new Error('broken kernel');
      if (threadId !== 0) Atomics.store(workerCame, 0, 1);
      Atomics.wait(workerCame, 0, 0, 1);
      values[item] = item * item;
    },
};
