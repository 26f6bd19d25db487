import { Store } from 'n3';

/** A node of a small graph. Properties and types go by their local names, which the suites' vocabularies keep apart. */
export class Resource {
  constructor(store, term) {
    this.store = store;
    this.term = term;
  }

  static allOfType(quads, type) {
    const store = new Store(quads);
    const subjects = store.getSubjects(null, null, null).map((subject) => new Resource(store, subject));
    return subjects.filter((subject) => subject.all('type').some(({ localName }) => localName === type));
  }

  get value() {
    return this.term.value;
  }

  get localName() {
    return localName(this.term);
  }

  all(property) {
    return this.store
      .getQuads(this.term, null, null, null)
      .filter(({ predicate }) => localName(predicate) === property)
      .map(({ object }) => new Resource(this.store, object));
  }

  get(property) {
    return this.all(property)[0];
  }

  /** The members of the RDF list that the property leads to. */
  list(property) {
    const members = [];
    for (let cell = this.get(property); cell?.get('first'); cell = cell.get('rest')) members.push(cell.get('first'));
    return members;
  }
}

function localName({ value }) {
  return value.replace(/^.*[#/]/, '');
}
