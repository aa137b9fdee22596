// Runs the known answers of the module with simd128. Given the one without it too, runs both, and times them in turns.
//
//   node run.mjs WITH.wasm [WITHOUT.wasm]
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const load = (path) => new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path))).exports;
const modules = process.argv.slice(2).map(load);
for (const [index, module] of modules.entries()) {
  assert.equal(module.has_simd(), index === 0 ? 1 : 0, "the build has the wrong instructions");
  assert.equal(module.check(), 0, "some known answers are wrong");
}
console.log(`the known answers hold in ${modules.length === 1 ? "WebAssembly with simd128" : "both builds"}`);

if (modules.length === 2) {
  const REPEATS = 200;
  console.log("| ns per element | `simd128` | without | without ÷ with |\n|---|--:|--:|--:|");
  for (const name of Object.keys(modules[0]).filter((name) => name.startsWith("time_"))) {
    const best = [Infinity, Infinity];
    for (const end = performance.now() + 2000; performance.now() < end; ) {
      for (const [index, module] of modules.entries()) {
        const start = performance.now();
        module[name](REPEATS);
        best[index] = Math.min(best[index], ((performance.now() - start) * 1e6) / REPEATS / 512);
      }
    }
    const figures = [...best, best[1] / best[0]].map((figure) => figure.toPrecision(3));
    console.log(`| \`${name.slice(5).replaceAll("_", "-")}\` | ${figures.join(" | ")} |`);
  }
}
