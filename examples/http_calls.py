"""An upload, an update, a query and a search, with only the standard library.

Run: TRIMARAN_TOKEN=secret python3 examples/http_calls.py http://127.0.0.1:1234
"""

import json
import os
import sys
from urllib.error import HTTPError
from urllib.request import Request, urlopen

SERVER = sys.argv[1].rstrip("/") if len(sys.argv) > 1 else "http://127.0.0.1:1234"
TOKEN = os.environ.get("TRIMARAN_TOKEN")


def post(path, media_type, body):
    headers = {"Content-Type": media_type, "Accept": "application/sparql-results+json"}
    if TOKEN:
        headers["Authorization"] = f"Bearer {TOKEN}"
    try:
        with urlopen(Request(SERVER + path, body.encode(), headers)) as response:
            return response.read()
    except HTTPError as error:
        sys.exit(f"{error.code}: {json.load(error)['detail']}")


def select(query):
    return json.loads(post("/sparql", "application/sparql-query", query))["results"]["bindings"]


post("/store?default", "text/turtle", '<urn:fruit:1> <urn:name> "Williams pear" .')
post("/sparql", "application/sparql-update", 'INSERT DATA { <urn:fruit:2> <urn:name> "Boskoop apple" }')

for row in select("SELECT ?name { ?fruit <urn:name> ?name } ORDER BY ?name"):
    print(row["name"]["value"])

# JSON's quoting is also SPARQL's, and the syntax "plain" takes any words, so they may come from a user.
words = json.dumps("pear", ensure_ascii=False)
for row in select(f'SELECT ?fruit {{ ?fruit search:matches [ search:query {words}; search:syntax "plain" ] }}'):
    print("found", row["fruit"]["value"])
