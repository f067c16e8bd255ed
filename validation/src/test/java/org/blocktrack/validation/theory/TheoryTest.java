package org.blocktrack.validation.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.blocktrack.Network;
import org.blocktrack.StepConditions;
import org.blocktrack.Steps;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class TheoryTest {
  private final RandomGenerator random = new SplittableRandom(1);

  private static List<String> notHeld(List<Finding> findings) {
    assertFalse(findings.isEmpty());
    return findings.stream()
        .filter(finding -> finding.status() != Finding.Status.HOLDS)
        .map(
            finding ->
                finding.status().id()
                    + " "
                    + finding.claim().split(":", -1)[0]
                    + ": "
                    + finding.setting())
        .toList();
  }

  @Test
  void lemmaOneHolds() {
    assertEquals(List.of(), notHeld(new BlockErrorCheck(random).check()));
  }

  @Test
  void lemmaFiveFailsOnlyInPartGAmongUnlikeAgents() {
    assertEquals(
        List.of("paper-fails Lemma 5(g): unlike agents, exact gradients"),
        notHeld(new TrackingCheck(random).check()));
  }

  @Tag("slow")
  @Test
  void propositionOneFailsOnlyWhereItLeansOnLemmaFiveG() {
    String setting = ": ring, b = 4, unlike agents, exact gradients, from x*";
    assertEquals(
        List.of("paper-fails Proposition 1(a)" + setting, "paper-fails Proposition 1(c)" + setting),
        notHeld(new RecursionCheck(random).check()));
  }

  @Tag("slow")
  @Test
  void blockChoiceIsANoiseThatBlockMemoryRemoves() {
    List<Finding> findings = new BlockNoiseCheck(random).check();
    assertEquals(1, notHeld(findings).size());
    Finding plain = findings.get(2);
    assertEquals(Finding.Status.PAPER_FAILS, plain.status());
    assertTrue(plain.measured() > 1e-2, plain.detail());
    assertTrue(
        findings.getLast().setting().startsWith("drbsgt-memory")
            && findings.getLast().measured() < 1e-28);
  }

  @Tag("slow")
  @Test
  void slopesHoldForThePapersStepsAndMissForAConstantStep() {
    Quadratic problem = Quadratic.draw(48, false, 1, random);
    RateCheck slopes = new RateCheck(random);
    RateCheck.Fit right = slopes.fit(problem, Network.ring(5), 4, Steps::diminishing);
    assertTrue(right.distanceHolds() && right.consensusHolds(), right.toString());
    RateCheck.Fit wrong =
        slopes.fit(problem, Network.ring(5), 4, (gamma, offset) -> Steps.constant(gamma / offset));
    assertFalse(wrong.distanceHolds() || wrong.consensusHolds(), wrong.toString());
  }

  @Test
  void rhoIsTheSecondEigenvalueOfTheRingAndThePath() {
    assertEquals((1 + 2 * Math.cos(2 * Math.PI / 5)) / 3, Network.ring(5).rho(), 1e-9);
    assertEquals((1 + 2 * Math.cos(Math.PI / 5)) / 3, Network.path(5).rho(), 1e-9);
  }

  /** Theorem 1's inequalities, written out as the paper prints them. */
  private static boolean paperAllows(
      double mu, double l, int b, double rho, double gamma, double offset) {
    double r2 = rho * rho;
    double eta = b / 2.0 * ((1 - r2) / r2);
    double growth = 2 * l * l * r2 + 2 * (b - 1) * l * l * (1 + r2) * r2 / (1 - r2);
    double theta1 = mu / b / 2;
    double theta4 = 1 - (1 + r2) / 2;
    return offset >= gamma * Math.sqrt(3 / (1 - r2) * (1.0 / b / b + 1 / (b * eta)) * growth)
        && offset > gamma
        && offset >= gamma / Math.min(2 * b / (mu + l), b * mu / (4 * (b - 1) * l * l))
        && gamma > 1 / theta1
        && offset > 4 / theta4 - 1;
  }

  @Test
  void stepConditionsAreExactlyTheTheorems() {
    for (int draw = 0; draw < 5000; draw++) {
      double mu = Math.exp(random.nextDouble(-4, 2));
      double l = mu * Math.exp(random.nextDouble(3));
      int b = 1 << random.nextInt(7);
      double rho = draw % 10 == 0 ? 0 : random.nextDouble(0.999);
      StepConditions conditions = StepConditions.of(mu, l, b, rho);
      double gamma = 2 * b / mu * random.nextDouble(0.5, 3);
      for (double factor : new double[] {1 - 1e-9, 1 + 1e-9}) {
        double offset = conditions.leastOffset(gamma) * factor;
        assertEquals(
            paperAllows(mu, l, b, rho, gamma, offset),
            conditions.allow(gamma, offset),
            List.of(mu, l, b, rho, gamma, offset).toString());
      }
    }
  }
}
