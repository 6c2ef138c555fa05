// The properties that describe a chain's structure.
import type { Property } from '../random-variable';
import { cInverse, cMatrix, transitionMatrix } from './c-matrix';
import { characteristicProperty } from './characteristic';
import { deviation } from './deviation';
import { eigenvalues } from './eigenvalues';
import { dual, generator } from './generator';
import { concavity, customerSojourn, knockout } from './knockout';
import { mixingTime } from './mixing-time';
import { firstRenewal, renewalDensity, renewalFunction } from './renewal';
import { spectralGap } from './spectral-gap';
import { uniformized } from './uniformized';

export const structureProperties: readonly (readonly [string, Property])[] = [
  ['generator', generator],
  ['uniformized', uniformized],
  ['dual', dual],
  ['characteristic-polynomial', characteristicProperty],
  ['eigenvalues', eigenvalues],
  ['spectral-gap', spectralGap],
  ['mixing-time', mixingTime],
  ['deviation', deviation],
  ['c-matrix', cMatrix],
  ['c-inverse', cInverse],
  ['transition-matrix', transitionMatrix],
  ['knockout', knockout],
  ['customer-sojourn', customerSojourn],
  ['concavity', concavity],
  ['first-renewal', firstRenewal],
  ['renewal-function', renewalFunction],
  ['renewal-density', renewalDensity],
];
