// Stands in for node:child_process in the bundles: no command starts another program.
module.exports = {};
