import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.concurrent.FutureTask;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.flow.GusfieldGomoryHuCutTree;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

/** JGraphT's cut tree. peers.py describes the input and the output. */
public class JGraphT {
    record Run(double seconds, Graph<Integer, DefaultWeightedEdge> tree) {}

    public static void main(String[] arguments) throws Exception {
        double limit = Double.parseDouble(arguments[0]);
        var graph = read();
        // The second run has the compiler's work behind it.
        Run best = run(graph, limit);
        for (double spent = best.seconds; spent < 1; spent += best.seconds) {
            Run again = run(graph, limit);
            if (again.seconds < best.seconds) best = again;
        }
        var output = new StringBuilder().append(best.seconds);
        for (var link : best.tree.edgeSet()) output.append(' ').append(Math.round(best.tree.getEdgeWeight(link)));
        System.out.println(output);
    }

    static Graph<Integer, DefaultWeightedEdge> read() throws Exception {
        var input = new BufferedReader(new InputStreamReader(System.in));
        var graph = new SimpleWeightedGraph<Integer, DefaultWeightedEdge>(DefaultWeightedEdge.class);
        int nodeCount = Integer.parseInt(input.readLine().split(" ")[0]);
        for (int node = 0; node < nodeCount; node++) graph.addVertex(node);
        input.lines().map(line -> line.split(" ")).forEach(link -> Graphs.addEdge(
                graph, Integer.valueOf(link[0]), Integer.valueOf(link[1]), Double.parseDouble(link[2])));
        return graph;
    }

    static Run run(Graph<Integer, DefaultWeightedEdge> graph, double limit) throws Exception {
        var clock = ManagementFactory.getThreadMXBean();
        var task = new FutureTask<>(() -> {
            var tree = new GusfieldGomoryHuCutTree<>(graph).getGomoryHuTree();
            return new Run(clock.getCurrentThreadCpuTime() / 1e9, tree);
        });
        var thread = new Thread(task);
        thread.start();
        while (thread.isAlive()) {
            thread.join(50);
            if (clock.getThreadCpuTime(thread.getId()) / 1e9 > limit) Runtime.getRuntime().halt(0);
        }
        return task.get();
    }
}
