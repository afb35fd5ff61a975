#!/usr/bin/env node
const [, launcher, ...typed] = process.argv;
// Started through a link named featureCounts, it acts as `count`.
const words = /(^|\/)featureCounts$/.test(launcher) ? ['count', ...typed] : typed;
const bundle = ['count', 'de'].includes(words[0]) ? `${words[0]}-main` : 'main';

/** @type {typeof import('../lib/cli/main.js')} */
const { main } = require(`../dist/lib/cli-${bundle}.cjs`);

void main(words);
