/** Writes the type declarations that the package's entry points reach, and no others, to `dist/types/`. */
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

const SOURCE = 'src';
const TYPES = 'dist/types';
/** The one project that has the types of both Node and the DOM. */
const PROJECT = 'src/browser/tsconfig.json';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.values(exports)
  .filter(({ types }) => types)
  .map(({ types }) => join(SOURCE, relative(TYPES, types).replace(/\.d\.ts$/, '.ts')));

const overrides = { noEmit: false, noCheck: true, emitDeclarationOnly: true, outDir: TYPES };
const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(PROJECT, overrides, ts.sys);
const program = ts.createProgram([...entryPoints, ...fileNames], options);

rmSync(TYPES, { recursive: true, force: true });
const reached = new Set(entryPoints);
for (const file of reached) {
  const imported = ts.preProcessFile(writeDeclarations(file)).importedFiles.map(({ fileName }) => fileName);
  for (const specifier of imported.filter((name) => name.startsWith('.'))) {
    reached.add(join(dirname(file), specifier.replace(/\.js$/, '.ts')));
  }
}

function writeDeclarations(file) {
  let declarations;
  const { diagnostics } = program.emit(program.getSourceFile(file), (path, text) => {
    ts.sys.writeFile(path, text);
    declarations = text;
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return declarations;
}
