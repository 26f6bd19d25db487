/** An engine that runs in this process. `numbersOf` turns a result into gloss numbers, and is not timed. */
export function inProcess(name, { search, numbersOf = (numbers) => numbers, close = () => {}, ...traits }) {
  const run = async (searches, limit) => {
    const results = [];
    const start = performance.now();
    for (const wanted of searches) results.push(await search(wanted, limit));
    const milliseconds = performance.now() - start;
    return { milliseconds, hits: await Promise.all(results.map(numbersOf)) };
  };
  return { name, run, close, ...traits };
}
