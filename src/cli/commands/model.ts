import type { Command } from 'commander';
import { addExamples, pluginOption } from '../options/common.js';
import { addRepositoryOption, locationOption } from '../options/target.js';
import { defineApply } from './model/apply.js';
import { defineCheck } from './model/check.js';
import { defineInit } from './model/init.js';
import { defineGraph, defineTrace } from './model/view.js';

export function define(model: Command): void {
  // A tool changes no store, and works without one.
  const tool = (name: string) =>
    addRepositoryOption(model.command(name).addOption(locationOption()).addOption(pluginOption()));
  defineInit(tool('init'));
  defineCheck(tool('check'));
  defineGraph(tool('graph'));
  defineTrace(tool('trace'));
  defineApply(model.command('apply'));
  addExamples(model, 'model init --location data', 'model check data/repo_model.ttl', 'model graph --location data');
}
