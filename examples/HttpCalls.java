// An upload, an update, a query and a search, with only the standard library of Java 11 or later.
// Run: TRIMARAN_TOKEN=secret java examples/HttpCalls.java http://127.0.0.1:1234
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.stream.Stream;

public class HttpCalls {
  private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String token = System.getenv("TRIMARAN_TOKEN");
  private final String server;

  HttpCalls(String server) {
    this.server = server.replaceAll("/$", "");
  }

  String post(String path, String mediaType, String body) throws IOException, InterruptedException {
    var request = HttpRequest.newBuilder(URI.create(server + path))
        .header("Content-Type", mediaType)
        .header("Accept", "text/tab-separated-values")
        .POST(HttpRequest.BodyPublishers.ofString(body));
    if (token != null) request.header("Authorization", "Bearer " + token);
    var response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() >= 400) throw new IOException(response.statusCode() + ": " + response.body());
    return response.body();
  }

  /** Java has no JSON parser. In TSV each row is one line, with its terms as in Turtle. */
  Stream<String[]> select(String query) throws IOException, InterruptedException {
    return post("/sparql", "application/sparql-query", query).lines().skip(1).map(line -> line.split("\t", -1));
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    var calls = new HttpCalls(args.length > 0 ? args[0] : "http://127.0.0.1:1234");
    calls.post("/store?default", "text/turtle", "<urn:fruit:1> <urn:name> \"Williams pear\" .");
    calls.post("/sparql", "application/sparql-update", "INSERT DATA { <urn:fruit:2> <urn:name> \"Boskoop apple\" }");

    calls.select("SELECT ?name { ?fruit <urn:name> ?name } ORDER BY ?name")
        .forEach(row -> System.out.println(row[0]));
    calls.select("SELECT ?fruit { ?fruit search:matches [ search:query \"pear\" ] }")
        .forEach(row -> System.out.println("found " + row[0]));
  }
}
