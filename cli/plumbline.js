#!/usr/bin/env node
// Plain JavaScript with no dependencies, because in a checkout it is what installs them.
import { pathToFileURL } from 'node:url';
import { COMMAND_BUNDLE, prepare } from './setup/prepare.js';

prepare();
const { main } = await import(pathToFileURL(COMMAND_BUNDLE).href);
await main(process.argv);
