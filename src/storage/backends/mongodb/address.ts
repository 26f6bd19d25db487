/** Locations that are MongoDB connection strings. Nothing here needs the driver. */

/** Also one with a slash too few, which must not become a directory's name. */
export function isMongoAddress(location: string): boolean {
  return /^mongodb(\+srv)?:\//i.test(location);
}

/** Without the user, the password and the options, which may hold secrets too. */
export function shownAddress(address: string): string {
  // Either a password holds the `?` or an option holds the `@`, and so any part may be a secret.
  if (/\?.*@/s.test(address)) return address.replace(/(:\/+).*/s, '$1…');
  return address.replace(/(:\/+).*@/s, '$1').replace(/\?.*/s, '');
}
