#!/usr/bin/env node
const { main } = require('../dist/lib/cli/main.js');

void main(process.argv[1], process.argv.slice(2));
