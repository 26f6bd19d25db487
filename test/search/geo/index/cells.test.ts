import geodesic from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { boxesMeet } from '../../../../src/formats/geometry/geometry.js';
import { cellOf, gridBox, rangesAround } from '../../../../src/search/geo/index/cells.js';
import { boxesWithin } from '../../../../src/search/geo/index/reach.js';
import { rounds, seededRandom } from '../../../support/random.js';

const pointBox = (longitude, latitude) =>
  gridBox({ west: longitude, east: longitude, south: latitude, north: latitude });

test('a box that meets an area is filed in exactly one of the ranges around that area', () => {
  const random = seededRandom(1);
  const missed = random.list(rounds(1000), () => {
    const x = random.pick([-180, 0, 180, random.fraction() * 360 - 180]);
    const y = random.pick([-90, 0, 90, random.fraction() * 180 - 90]);
    const [box, area] = random.list(2, () => {
      const size = 360 / 2 ** random.below(22);
      const side = () => random.pick([0, size, random.fraction() * size]);
      return gridBox({ west: x - side(), east: x + side(), south: y - side(), north: y + side() });
    });
    const { level, cell } = cellOf(box);
    const holders = rangesAround(area, level).filter(({ first, last }) => first <= cell && cell <= last);
    return holders.length === 1 ? [] : [{ box, area }];
  });
  expect(missed.flat()).toEqual([]);
});

test('the reach of a distance holds the end of every way of that length, over the poles and the 180th meridian too', () => {
  const random = seededRandom(2);
  const missed = random.list(rounds(1000), () => {
    const longitude = random.pick([-180, 180, 179.99, random.fraction() * 360 - 180]);
    const latitude = random.pick([-90, 0, 89.9, 90, random.fraction() * 180 - 90]);
    const azimuth = random.pick([0, 90, 180, 270, random.fraction() * 360]);
    const metres = 10 ** (random.fraction() * 7.3);
    const { lon2, lat2 } = geodesic.Geodesic.WGS84.Direct(latitude, longitude, azimuth, metres);
    const isHeld = boxesWithin(metres, pointBox(longitude, latitude)).some((box) =>
      boxesMeet(box, pointBox(lon2, lat2)),
    );
    return isHeld ? [] : [{ longitude, latitude, azimuth, metres }];
  });
  expect(missed.flat()).toEqual([]);
});
