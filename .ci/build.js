// Builds dist/: the WebAssembly kernels, then the library, the command and the worker.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const ENTRIES = { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'src/pipeline/worker.ts' };

// These find files of their own at run time, or are large and off the ordinary path. The rest is
// bundled, since every thread would otherwise open each library's modules one by one.
const INSTALLED = [
  '@bokuweb/zstd-wasm',
  '@grpc/grpc-js',
  'chardet',
  'iconv-lite',
  'ora',
  'protobufjs',
  'snappy',
  'yargs',
];

const changedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function buildKernels() {
  const [folder, target] = ['src/kernels/assembly', 'dist/kernels.wasm'];
  const sources = [...readdirSync(folder).map((name) => join(folder, name)), import.meta.filename];
  if (sources.every((source) => changedMs(source) < changedMs(target))) return;
  const { main: compile } = await import('assemblyscript/asc');
  const flags = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];
  const { error } = await compile([join(folder, 'index.ts'), '--outFile', target, ...flags], {
    stderr: process.stderr,
  });
  if (error) throw error;
}

async function bundle() {
  const { metafile } = await build({
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, path]) => existsSync(path))),
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    external: INSTALLED,
    metafile: true,
    logLevel: 'warning',
    plugins: [
      {
        name: 'absent-modules',
        setup({ onResolve }) {
          onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir, importer, kind }) => {
            if (kind !== 'dynamic-import' || !importer.endsWith('.ts')) return undefined;
            if (existsSync(join(resolveDir, path.replace(/js$/, 'ts')))) return undefined;
            console.error(`absent: ${path}`);
            return { external: true };
          });
        },
      },
    ],
  });
  for (const name of readdirSync('dist')) {
    if (name.endsWith('.js') && !(`dist/${name}` in metafile.outputs)) rmSync(join('dist', name));
  }
  return Object.keys(metafile.inputs);
}

/** The licences of bundled libraries ask that their text travel with the code. */
function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const sections = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder, { recursive: true }).filter(
      (file) => /^(licen[cs]e|notice)/i.test(file) && statSync(join(folder, file)).isFile(),
    );
    if (files.length === 0) throw new Error(`${name} has no licence text to pass on: list it in INSTALLED`);
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return [`== ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', `${sections.join('\n\n')}\n`);
}

process.chdir(join(import.meta.dirname, '..'));
mkdirSync('dist', { recursive: true });
await buildKernels();
writeLicences(await bundle());
