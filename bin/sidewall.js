#!/usr/bin/env node
import '../dist/shells/cli/main.js';
