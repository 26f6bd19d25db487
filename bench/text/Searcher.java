import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.*;
import org.apache.lucene.store.*;

/**
 * Indexes the lines of a file, then answers each line of its input: a limit and some queries, with tabs between.
 * The answer is the nanoseconds that they took and each query's document numbers, with tabs between.
 */
public class Searcher {
  public static void main(String[] arguments) throws Exception {
    IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(index(Path.of(arguments[0]))));
    searcher.setQueryCache(null);
    QueryParser parser = new QueryParser("text", new StandardAnalyzer());
    System.out.println("ready");

    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] fields = line.split("\t");
      int limit = Integer.parseInt(fields[0]);
      List<TopDocs> results = new ArrayList<>();
      long start = System.nanoTime();
      for (int field = 1; field < fields.length; field++) {
        // Without a count of all hits to make, Lucene skips blocks from the first full page on.
        TopScoreDocCollector best = TopScoreDocCollector.create(limit, limit);
        searcher.search(parser.parse(fields[field]), best);
        results.add(best.topDocs());
      }
      StringBuilder answer = new StringBuilder().append(System.nanoTime() - start);
      for (TopDocs result : results) {
        answer.append('\t');
        for (ScoreDoc hit : result.scoreDocs) answer.append(hit.doc).append(' ');
      }
      System.out.println(answer);
    }
  }

  /** One segment, in which a document's number is that of its line. */
  private static Directory index(Path lines) throws IOException {
    Directory directory = new MMapDirectory(lines.resolveSibling("index"));
    IndexWriterConfig config = new IndexWriterConfig(new StandardAnalyzer()).setMergePolicy(new LogDocMergePolicy());
    try (IndexWriter writer = new IndexWriter(directory, config.setRAMBufferSizeMB(256))) {
      for (String line : Files.readAllLines(lines)) {
        writer.addDocument(List.of(new TextField("text", line, org.apache.lucene.document.Field.Store.NO)));
      }
      writer.forceMerge(1);
    }
    return directory;
  }
}
