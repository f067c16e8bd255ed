package org.blocktrack.cli.data;

import java.util.List;

/** The processes that load one data set together. Each holds a run of the agents. */
public interface Ranks {
  Ranks SINGLE =
      new Ranks() {
        @Override
        public int rank() {
          return 0;
        }

        @Override
        public int size() {
          return 1;
        }

        @Override
        public List<byte[]> allGather(byte[] own) {
          return List.of(own);
        }
      };

  int rank();

  int size();

  /** Every rank's bytes, in the order of the ranks. All ranks call this together. */
  List<byte[]> allGather(byte[] own);
}
