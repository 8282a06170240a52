// The checks read these fields, which the core keeps to itself. The compiler refuses a name that is gone.
import { Session } from "../../../assembly/session";
import { Channel } from "../../../assembly/shared/channel/channel";
import { SinrDomain } from "../../../assembly/shared/channel/sinr-domain";
import { SinrSearch } from "../../../assembly/shared/channel/sinr-search";
import { Root } from "../../../assembly/shared/root";
import { Shared } from "../../../assembly/shared/shared";

export function channelOf(search: SinrSearch): Channel {
  return load<Channel>(changetype<usize>(search), offsetof<SinrSearch>("channel"));
}

export function domainOf(search: SinrSearch): SinrDomain {
  return load<SinrDomain>(changetype<usize>(search), offsetof<SinrSearch>("domain"));
}

/** After `boundRoot`. It is null for the solver of one pair a channel. */
export function sharedRootOf(session: Session): Root | null {
  if (load<bool>(changetype<usize>(session), offsetof<Session>("isExclusive"))) return null;
  return load<Root | null>(changetype<usize>(session.solver), offsetof<Shared>("root"));
}
