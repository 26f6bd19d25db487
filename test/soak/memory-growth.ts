/** Threads start and caches fill at first, so the end of a run is held against its middle. */
const MOST_GROWTH = 0.1;

function median(values: number[]): number {
  return values.toSorted((first, second) => first - second)[Math.floor(values.length / 2)];
}

/** Takes samples at even intervals, and compares the medians of their third and last fifths. */
export function memoryGrowth(samples: number[]) {
  const fifth = Math.ceil(samples.length / 5);
  const start = Math.floor((samples.length - fifth) / 2);
  const [middle, end] = [median(samples.slice(start, start + fifth)), median(samples.slice(-fifth))];
  return { middle, end, isFlat: end <= middle * (1 + MOST_GROWTH) };
}
