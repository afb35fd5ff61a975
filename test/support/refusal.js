/** Asserts that a promise rejects with this code and a matching message. */
async function assertRefused(t, promise, code, pattern) {
  const error = await promise.then(
    () => ({ code: 'accepted', message: '' }),
    (reason) => reason,
  );
  t.equal(error.code, code, `${code}: ${pattern}`);
  t.match(error.message, pattern);
}

module.exports = { assertRefused };
