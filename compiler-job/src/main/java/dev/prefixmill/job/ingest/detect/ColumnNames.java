package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.text.SurfaceForm;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The usual names of columns, compared without case, accents, spaces or punctuation. */
public final class ColumnNames {
  /** A name's role, and how sure a sign of it the name is. The lowest rank wins; a tie stops. */
  record RoleHint(Role role, int rank) {}

  /** From this rank on, a name is a count only in a table without users or times. */
  static final int WEAK_COUNT = 2;

  /** From this rank on, a word alone on a line is too likely a query to be taken for a header. */
  static final int WEAK_QUERY = 2;

  private static final Map<String, RoleHint> MEANINGS = new HashMap<>();

  static {
    // In a UBI record, "query" is the search engine's own request.
    ranks(
        Role.QUERY,
        "userquery",
        "query queries searchquery searchqueries searchterm searchterms keyword keywords"
            + " searchkeyword searchkeywords topqueries topsearches querytext searchtext"
            + " searchphrase searchstring querystring queryterm originalquery rawquery"
            + " sitesearchkeyword suchbegriff suchbegriffe suchanfrage suchwort"
            + " haufigstesuchanfragen termederecherche requete terminodebusqueda consulta"
            + " termodepesquisa zoekterm 検索キーワード 搜索词 关键词",
        "q search term terms phrase kw",
        "label text");
    ranks(
        Role.TIME,
        "time timestamp datetime ts querytime searchtime eventtime eventtimestamp createdat"
            + " searchedat occurredat loggedat timeiso8601 epoch unixtime timems timestampms"
            + " zeit zeitstempel uhrzeit",
        "date day eventdate searchdate querydate datadate dt created datehour datehourandminute"
            + " datum fecha",
        "hour week month");
    ranks(
        Role.USER,
        "user userid uid username customerid accountid memberid anonid userhash",
        "clientid visitorid visitor userpseudoid anonymousid idvisitor deviceid distinctid"
            + " cookieid usertoken",
        "session sessionid visitid idvisit",
        "ip ipaddress clientaddress clientip userip remoteaddr remoteip");
    ranks(
        Role.COUNT,
        "count counts searches searchcount querycount totaluniquesearches uniquesearches"
            + " totalsearches numsearches numberofsearches eventcount frequency freq cnt"
            + " occurrences searchvolume anzahl haufigkeit ereignisanzahl",
        "impressions impressionen nbvisits",
        "n total volume hits nbhits times weight popularity",
        "visits sessions",
        "users totalusers activeusers uniqueusers visitors uniquevisitors");
    ranks(Role.CLICKS, "clicks click clicked clickcount numclicks totalclicks urlclicks klicks");
    ranks(
        Role.RESULTS,
        "results resultcount resultscount numresults nresults numberofresults totalresults"
            + " resultstotal resultsfound searchresults numfound totalhits treffer",
        "queryresponsehitids");
    ranks(Role.CONTEXT, "context");
  }

  private ColumnNames() {}

  private static void ranks(Role role, String... ranks) {
    for (int rank = 0; rank < ranks.length; rank++) {
      for (String name : ranks[rank].split(" ", -1)) {
        MEANINGS.put(bare(name), new RoleHint(role, rank));
      }
    }
  }

  public static @Nullable RoleHint meaning(String heading) {
    // "% Searches" is a share, not a count.
    return heading.length() > 60 || heading.contains("%") ? null : MEANINGS.get(bare(heading));
  }

  public static boolean means(String heading, Role role) {
    RoleHint meaning = meaning(heading);
    return meaning != null && meaning.role() == role;
  }

  /** The columns that a name given with --column picks, by the strictest comparison with any. */
  static List<Integer> named(List<String> headings, String name) {
    String bare = bare(name);
    List<IntPredicate> comparisons =
        List.of(
            i -> headings.get(i).equals(name),
            i -> SurfaceForm.clean(headings.get(i)).equalsIgnoreCase(SurfaceForm.clean(name)),
            i -> !bare.isEmpty() && bare(headings.get(i)).equals(bare));
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < comparisons.size() && found.isEmpty(); i++) {
      IntStream.range(0, headings.size()).filter(comparisons.get(i)).forEach(found::add);
    }
    return found;
  }

  /** The index of a column given by its position from 1, or -1 for any other name. */
  static int position(@Nullable String name) {
    return name != null && name.matches("[0-9]{1,5}") ? Integer.parseInt(name) - 1 : -1;
  }

  static String bare(String heading) {
    String lower = Normalizer.normalize(heading, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    StringBuilder out = new StringBuilder();
    lower
        .replace("(utc)", "")
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(out::appendCodePoint);
    return out.toString();
  }
}
