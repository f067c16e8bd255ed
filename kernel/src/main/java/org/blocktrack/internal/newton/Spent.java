package org.blocktrack.internal.newton;

import org.blocktrack.internal.memory.Archive;

/** What this process has done: its gradients of single rows, the rounds, and what it received. */
public final class Spent {
  double work;
  double rounds;
  double numbers;
  double bytes;

  public Spent() {}

  public Spent(double work, double rounds, double numbers, double bytes) {
    this.work = work;
    this.rounds = rounds;
    this.numbers = numbers;
    this.bytes = bytes;
  }

  public double work() {
    return work;
  }

  public long rounds() {
    return (long) rounds;
  }

  public double numbers() {
    return numbers;
  }

  public double bytes() {
    return bytes;
  }

  /** Adds the other to this, and leaves it 0. */
  void take(Spent other) {
    add(other);
    other.clear();
  }

  public void add(Spent other) {
    work += other.work;
    rounds += other.rounds;
    numbers += other.numbers;
    bytes += other.bytes;
  }

  void clear() {
    work = 0;
    rounds = 0;
    numbers = 0;
    bytes = 0;
  }

  void persist(Archive archive) {
    work = archive.value(work);
    rounds = archive.value(rounds);
    numbers = archive.value(numbers);
    bytes = archive.value(bytes);
  }
}
