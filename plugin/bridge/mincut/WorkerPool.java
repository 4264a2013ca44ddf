package mincut;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.logging.Log;
import org.neo4j.procedure.TerminationGuard;

/** Warm workers, and turns to use them. Long calls have their own pool, so look-ups never wait. */
final class WorkerPool {
  /** A stream that waits for its reader keeps its worker but not its turn. */
  private static final int WORKERS_PER_TURN = 4;

  private static Map<Boolean, WorkerPool> pools;

  private final String setting;
  private final int size;
  private final int queueSeconds;
  private final Log log;
  private final Semaphore turns;
  private final Deque<Worker> idle = new ArrayDeque<>();
  private int lent;

  private WorkerPool(Settings settings, String setting, Log log) {
    this.setting = setting;
    this.size = settings.count(setting, 2);
    this.queueSeconds = settings.count("queueSeconds", 300);
    this.log = log;
    this.turns = new Semaphore(size, true);
  }

  static synchronized WorkerPool of(boolean isLong, Log log) {
    if (pools == null) {
      Settings settings = Settings.read();
      pools =
          Map.of(
              true, new WorkerPool(settings, "buildWorkers", log),
              false, new WorkerPool(settings, "lookupWorkers", log));
      pools.values().forEach(WorkerPool::keepOneWarm);
    }
    return pools.get(isLong);
  }

  /** The wait is limited, because Neo4j cannot see a deadlock between a turn and a lock. */
  void awaitTurn(TerminationGuard guard) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(queueSeconds);
    try {
      while (!turns.tryAcquire(200, TimeUnit.MILLISECONDS)) {
        guard.check();
        if (System.nanoTime() > deadline) {
          throw busy("No mincut worker came free in " + queueSeconds + " seconds.");
        }
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new BridgeException("The wait for a mincut worker was interrupted.");
    }
  }

  void endTurn() {
    turns.release();
  }

  synchronized Worker borrow() {
    idle.removeIf(worker -> !worker.isAlive());
    if (lent >= size * WORKERS_PER_TURN) {
      throw busy(lent + " mincut streams are open and waiting to be read.");
    }
    Worker worker = idle.isEmpty() ? new Worker(Settings.read(), log) : idle.pop();
    lent++;
    return worker;
  }

  synchronized void giveBack(Worker worker) {
    lent--;
    idle.push(worker);
    if (idle.size() > size) {
      idle.removeLast().kill();
    }
  }

  synchronized void discard(Worker worker) {
    lent--;
    worker.kill();
    // One that never worked is not replaced ahead of time, or a corrected setting would go unseen.
    if (worker.wasReady()) {
      keepOneWarm();
    }
  }

  private synchronized void keepOneWarm() {
    try {
      if (idle.isEmpty()) {
        idle.push(new Worker(Settings.read(), log));
      }
    } catch (BridgeException failure) {
      log.warn(failure.getMessage());
    }
  }

  private BridgeException busy(String cause) {
    return new BridgeException(
        Status.Request.NoThreadsAvailable,
        cause + " Try again later, or raise " + setting + " in mincut.properties.");
  }
}
