import type { Random } from './random.js';

const list = (text: string) => text.trim().split(/\s+/);

const GIVEN_NAMES = list(`Maria Wei James Anna Mohammed Yuki David Sofia Ivan Priya Carlos Emma Chen Fatima John Olga
  Luca Amara Peter Mei Ahmed Laura Hans Ingrid Raj Elena Omar Chloé Kenji Sara Björn Nadia Pablo Grace Tomás Leila Erik
  Hana Kofi Zoë Mateo Aisha Niels Rosa Viktor Ines Samir Freya Jonas Noor`);
const NAME_STARTS = list(`Ander Berg Cald Dal Eck Fair Gold Hart Iver Jans Kings Lind Mar Nor Ols Pet Quin Ros Stein
  Thorn Ull Vander West Yard Zimmer Ash Brad Cor Dun Els Müll Gar Hol Kov Lam Mont Nak Ort Rad Sand`);
const NAME_ENDS = list(`son man berg ton ley er sen ski ez ini ova wood field stein ford ura escu ard well by`);
const FAMILY_NAMES = NAME_ENDS.flatMap((end) => NAME_STARTS.map((start) => start + end));

const QUALITIES = list(`efficient distributed adaptive robust scalable parallel probabilistic neural dynamic optimal
  secure sparse incremental linear formal empirical hybrid stochastic semantic quantum molecular urban medieval coastal
  thermal genetic cognitive spectral acoustic orbital tropical fiscal rural magnetic volcanic baroque arctic nomadic`);
const SUBJECTS = list(`systems networks models data algorithms graphs learning queries language structures databases
  proteins markets cells images signals circuits logic climate policy materials sensors robots compilers ontologies
  galaxies polymers vaccines rivers contracts dialects enzymes lattices manuscripts turbines glaciers auctions neurons
  satellites catalysts fossils tariffs sonatas aquifers isotopes wetlands pulsars lichens ceramics monsoons`);
const METHODS = list(`analysis design evaluation optimization theory survey synthesis simulation verification estimation
  classification measurement compression indexing history control detection mapping reconstruction calibration`);
const LINKS = list('for in with under from across without');
const GERMAN = list(`Grundlagen Methoden Systeme Netze Modelle Daten Sprachen Märkte Zellen Flüsse Gletscher Verträge`);
const FRENCH = list(`fondements méthodes systèmes réseaux modèles données langues marchés cellules rivières glaciers`);

export function personName(random: Random): string {
  return `${random.pickSkewed(GIVEN_NAMES)} ${random.pickSkewed(FAMILY_NAMES)}`;
}

export function topic(random: Random): string {
  return `${random.pickSkewed(QUALITIES)} ${random.pickSkewed(SUBJECTS)}`;
}

export function title(random: Random, language: 'en' | 'de' | 'fr'): string {
  if (language === 'de') return `${random.pick(GERMAN)} und ${random.pick(GERMAN)} ${random.integer(1, 4)}`;
  if (language === 'fr') return `Des ${random.pick(FRENCH)} aux ${random.pick(FRENCH)} ${random.integer(1, 4)}`;
  const start = `${random.pickSkewed(METHODS)} of ${topic(random)}`;
  const whole = random.chance(0.7) ? `${start} ${random.pick(LINKS)} ${topic(random)}` : start;
  return whole[0].toUpperCase() + whole.slice(1);
}
