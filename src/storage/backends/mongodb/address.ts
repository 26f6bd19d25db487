/** Locations that are MongoDB connection strings. Nothing here needs the driver. */

export function isMongoAddress(location: string): boolean {
  return /^mongodb(\+srv)?:\/\//i.test(location);
}

/** Without the user, the password and the options, which may hold secrets too. */
export function shownAddress(address: string): string {
  return address.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '');
}
