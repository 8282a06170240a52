// A scaled instance, as index.js writes it: powers over their caps, gains over noise, rates in nats.
#pragma once
#include <istream>
#include <vector>

struct Pair {
  double minRate;
  double minSinr;  // of each link
  double minInput; // e: the RF power that meets the harvest demand
};

/** Pair i on channel j. The user's rate floor is q >= v + u p. */
struct Link {
  double a; // transmitter i to receiver i
  double h; // user j to receiver i
  double u;
};

struct Cell {
  int pairCount, channelCount;
  std::vector<Pair> pairs;
  std::vector<double> v;     // for each user, the power that meets its floor alone
  std::vector<Link> links;   // [i][j]
  std::vector<double> cross; // [t][i]: transmitter t to receiver i

  const Link& link(int i, int j) const { return links[i * channelCount + j]; }

  explicit Cell(std::istream& in) {
    in.exceptions(std::ios::failbit);
    in >> pairCount >> channelCount;
    pairs.resize(pairCount);
    v.resize(channelCount);
    links.resize(pairCount * channelCount);
    cross.resize(pairCount * pairCount);
    for (Pair& pair : pairs) in >> pair.minRate >> pair.minSinr >> pair.minInput;
    for (double& floor : v) in >> floor;
    for (Link& link : links) in >> link.a >> link.h >> link.u;
    for (double& gain : cross) in >> gain;
  }
};
