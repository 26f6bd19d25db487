/**
 * Universities in the vocabulary and proportions of the Lehigh University Benchmark, with what it lacks: numbers, dates,
 * language tags, titles and citations. A smaller data set is the start of a larger one.
 */
import { Random } from './random.js';
import { personName, title, topic } from './words.js';

export const UB = 'http://swat.cse.lehigh.edu/onto/univ-bench.owl#';
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const XSD = 'http://www.w3.org/2001/XMLSchema#';

/** Degrees come from this many universities at any size. */
const KNOWN_UNIVERSITIES = 100;
const DEPARTMENTS_PER_COLLEGE = 5;
const RANKS = [
  { rank: 'FullProfessor', staff: [7, 10], papers: [15, 20], pay: 110_000 },
  { rank: 'AssociateProfessor', staff: [10, 14], papers: [10, 18], pay: 85_000 },
  { rank: 'AssistantProfessor', staff: [8, 11], papers: [5, 10], pay: 65_000 },
  { rank: 'Lecturer', staff: [5, 7], papers: [0, 5], pay: 45_000 },
] as const;

const universityIri = (number: number) => `<http://www.University${number}.edu>`;
const typed = (value: string | number, datatype: string) => `"${value}"^^<${XSD}${datatype}>`;

/** Exactly `triples` different lines of N-Triples, a department at a time. */
export function* generateLubm(triples: number, seed = 1): Generator<string> {
  let missing = triples;
  for (const lines of organizations(new Random(seed))) {
    yield lines.slice(0, missing).join('');
    missing -= lines.length;
    if (missing <= 0) return;
  }
}

function* organizations(random: Random): Generator<string[]> {
  for (let university = 0; ; university++) {
    const departments = random.integer(15, 25);
    for (let number = 0; number < departments; number++) yield new Department(random, university, number).generate();
  }
}

class Department {
  readonly #lines: string[] = [];
  readonly #professors: string[] = [];
  readonly #courses = { Course: [] as string[], GraduateCourse: [] as string[] };
  readonly #publications: string[] = [];
  readonly #host: string;
  readonly #iri: string;

  constructor(
    private readonly random: Random,
    private readonly university: number,
    private readonly number: number,
  ) {
    this.#host = `Department${number}.University${university}.edu`;
    this.#iri = `<http://www.${this.#host}>`;
  }

  generate(): string[] {
    const { random } = this;
    this.#addHierarchy();
    let faculty = 0;
    for (const rank of RANKS) {
      const staff = random.integer(rank.staff[0], rank.staff[1]);
      for (let number = 0; number < staff; number++) this.#addTeacher(rank, number);
      faculty += staff;
    }
    this.#add(this.#professors[0], 'headOf', this.#iri);
    const [undergraduates, graduates] = [faculty * random.integer(8, 14), faculty * random.integer(3, 4)];
    for (let number = 0; number < undergraduates; number++) this.#addUndergraduate(number);
    for (let number = 0; number < graduates; number++) this.#addGraduate(number);
    return this.#lines;
  }

  #addHierarchy(): void {
    const university = universityIri(this.university);
    const collegeNumber = Math.floor(this.number / DEPARTMENTS_PER_COLLEGE);
    const college = `<http://www.University${this.university}.edu/College${collegeNumber}>`;
    if (this.number === 0) this.#addOrganization(university, 'University', this.university);
    if (this.number % DEPARTMENTS_PER_COLLEGE === 0)
      this.#addOrganization(college, 'College', collegeNumber, university);
    this.#addOrganization(this.#iri, 'Department', this.number, college);
    const groups = this.random.integer(10, 20);
    for (let number = 0; number < groups; number++) {
      this.#addOrganization(this.#member(`ResearchGroup${number}`), 'ResearchGroup', number, this.#iri);
    }
  }

  #addOrganization(iri: string, type: string, number: number, parent?: string): void {
    this.#addType(iri, type);
    this.#add(iri, 'name', `"${type}${number}"`);
    if (parent) this.#add(iri, 'subOrganizationOf', parent);
  }

  #addTeacher({ rank, papers, pay }: (typeof RANKS)[number], number: number): void {
    const { random } = this;
    const teacher = this.#addPerson(rank, number, random.integer(28, 70));
    this.#add(teacher, 'worksFor', this.#iri);
    this.#add(teacher, 'salary', typed((pay * (1 + random.fraction() / 2)).toFixed(2), 'decimal'));
    this.#add(teacher, 'researchInterest', `"${topic(random)}"@en`);
    for (const degree of ['undergraduate', 'masters', 'doctoral']) this.#addDegree(teacher, degree);
    if (rank !== 'Lecturer') this.#professors.push(teacher);
    for (const type of ['Course', 'GraduateCourse'] as const) {
      for (let left = random.integer(1, 2); left > 0; left--) this.#addCourse(type, teacher);
    }
    const count = random.integer(papers[0], papers[1]);
    for (let paper = 0; paper < count; paper++) this.#addPublication(`${rank}${number}/Publication${paper}`, teacher);
  }

  #addCourse(type: 'Course' | 'GraduateCourse', teacher: string): void {
    const { random } = this;
    const name = `${type}${this.#courses[type].length}`;
    const course = this.#member(name);
    this.#courses[type].push(course);
    this.#add(teacher, 'teacherOf', course);
    this.#addType(course, type);
    this.#add(course, 'name', `"${name}"`);
    this.#add(course, 'credits', typed(random.integer(2, 10), 'integer'));
    this.#add(course, 'title', `"${title(random, 'en')}"@en`);
    if (random.chance(0.5)) this.#add(course, 'title', `"${title(random, 'de')}"@de`);
    if (random.chance(0.3)) this.#add(course, 'title', `"${title(random, 'fr')}"@fr`);
  }

  #addPublication(name: string, author: string): void {
    const { random } = this;
    const publication = this.#member(name);
    this.#addType(publication, 'Publication');
    this.#add(publication, 'title', `"${title(random, 'en')}"@en`);
    this.#add(publication, 'publicationAuthor', author);
    this.#add(publication, 'publicationDate', this.#dateTime(1995, 2024));
    for (const cited of random.sample(this.#publications, 0, 2)) this.#add(publication, 'cites', cited);
    this.#publications.push(publication);
  }

  #addUndergraduate(number: number): void {
    const { random } = this;
    const student = this.#addStudent('UndergraduateStudent', number, random.integer(17, 26));
    for (const course of random.sample(this.#courses.Course, 2, 4)) this.#add(student, 'takesCourse', course);
    if (random.chance(0.2)) this.#add(student, 'advisor', random.pick(this.#professors));
  }

  #addGraduate(number: number): void {
    const { random } = this;
    const student = this.#addStudent('GraduateStudent', number, random.integer(22, 38));
    for (const course of random.sample(this.#courses.GraduateCourse, 1, 3)) this.#add(student, 'takesCourse', course);
    this.#add(student, 'advisor', random.pick(this.#professors));
    this.#addDegree(student, 'undergraduate');
    if (random.chance(0.22)) {
      this.#addType(student, 'TeachingAssistant');
      this.#add(student, 'teachingAssistantOf', random.pick(this.#courses.Course));
    } else if (random.chance(0.35)) {
      this.#addType(student, 'ResearchAssistant');
    }
    for (const paper of random.sample(this.#publications, 0, 5)) this.#add(paper, 'publicationAuthor', student);
  }

  #addStudent(type: string, number: number, age: number): string {
    const student = this.#addPerson(type, number, age);
    this.#add(student, 'memberOf', this.#iri);
    this.#add(student, 'enrolled', this.#dateTime(2018, 2024));
    this.#add(student, 'gradeAverage', typed((this.random.integer(150, 400) / 100).toFixed(2), 'decimal'));
    return student;
  }

  #addPerson(type: string, number: number, age: number): string {
    const { random } = this;
    const person = this.#member(`${type}${number}`);
    this.#addType(person, type);
    this.#add(person, 'name', `"${personName(random)}"`);
    this.#add(person, 'emailAddress', `"${type}${number}@${this.#host}"`);
    this.#add(person, 'age', typed(age, 'integer'));
    if (random.chance(0.6)) {
      this.#add(person, 'telephone', `"555-${random.integer(100, 999)}-${random.integer(1000, 9999)}"`);
    }
    return person;
  }

  #addDegree(person: string, degree: string): void {
    const university = this.random.chance(0.1) ? this.university : this.random.integer(0, KNOWN_UNIVERSITIES - 1);
    this.#add(person, `${degree}DegreeFrom`, universityIri(university));
  }

  #dateTime(firstYear: number, lastYear: number): string {
    const seconds = this.random.integer(Date.UTC(firstYear, 0) / 1000, Date.UTC(lastYear + 1, 0) / 1000 - 1);
    return typed(new Date(seconds * 1000).toISOString().replace('.000', ''), 'dateTime');
  }

  #member(name: string): string {
    return `<http://www.${this.#host}/${name}>`;
  }

  #addType(subject: string, type: string): void {
    this.#lines.push(`${subject} ${TYPE} <${UB}${type}> .\n`);
  }

  #add(subject: string, property: string, object: string): void {
    this.#lines.push(`${subject} <${UB}${property}> ${object} .\n`);
  }
}
