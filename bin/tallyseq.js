#!/usr/bin/env node
const BUNDLE = '../dist/lib/cli-bundle.cjs';

/** @type {typeof import('../lib/cli/main.js')} */
const { main } = require(BUNDLE);

void main(process.argv[1], process.argv.slice(2));
