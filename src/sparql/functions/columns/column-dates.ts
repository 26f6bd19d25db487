import { SECONDS_PER_DAY } from '../../../rdf/xsd/calendar.js';
import { type CivilDay, civilDayAt } from '../../../rdf/xsd/civil-days.js';
import { DATE, DATE_TIME, INTEGER, NO_VALUE, OTHER, type ValueColumn } from '../../../rdf/xsd/value-column.js';

/** YEAR, MONTH or DAY. Overwrites the column. */
export function takeDateField(field: keyof CivilDay, column: ValueColumn): void {
  const { size, kinds, numbers } = column;
  for (let row = 0; row < size; row++) {
    if (kinds[row] === DATE || kinds[row] === DATE_TIME) {
      column.set(row, INTEGER, civilDayAt(Math.floor(numbers[row] / SECONDS_PER_DAY))[field]);
    } else if (kinds[row] !== NO_VALUE) {
      kinds[row] = OTHER;
    }
  }
}
