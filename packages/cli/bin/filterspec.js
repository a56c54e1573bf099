#!/usr/bin/env node
// Committed, so that npm can link the command before the first build.
import '../dist/esm/bin.js';
