import { session } from "../session";

export function forget(): void {
  session.space.incumbent.forget();
  session.clock.bound = Infinity;
}

export function sumRate(): f64 {
  return session.clock.sumRate;
}

export function bound(): f64 {
  return session.clock.bound;
}

export function leastSumRate(): f64 {
  return session.model.leastSumRate();
}

export function offerSilence(): bool {
  return session.space.incumbent.offerSilence();
}
