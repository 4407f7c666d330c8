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

/**
 * The dictionary of usual column names for each role. Names are compared without case, accents,
 * spaces or punctuation.
 */
public final class ColumnNames {
  /** The role that a name suggests. The lower the rank, the more certain that is. */
  record RoleHint(Role role, int rank) {}

  /** A name of this rank or above is taken for the count only in a table without users or times. */
  static final int WEAK_COUNT = 2;

  /** A name of this rank or above, alone on a line, is more likely a query than a header. */
  static final int WEAK_QUERY = 2;

  private static final String FORWARDED_FOR = "xforwardedfor httpxforwardedfor";

  private static final Map<String, RoleHint> HINTS = new HashMap<>();
  private static final Map<String, RoleHint> CATALOG_HINTS = new HashMap<>();

  static {
    // In a User Behavior Insights (UBI) record, "query" is the search engine's own request.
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
        FORWARDED_FOR,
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
    ranks(
        Role.ITEM,
        "item",
        "clickeditem clickeditemid",
        "itemid",
        "clickedproductid clickedsku clickedid",
        "productid",
        "sku",
        "objectid documentid docid");
    catalog(
        Role.QUERY,
        "title producttitle itemtitle productname itemname name titel titre titulo headline query");
    catalog(Role.ITEM, "id itemid productid sku objectid item");
    catalog(Role.COUNT, "weight");
    catalog(Role.CONTEXT, "context");
    catalog(Role.URL, "url link producturl permalink href");
    catalog(Role.IMAGE, "image imageurl imagelink imagesrc thumbnail picture img");
  }

  private ColumnNames() {}

  /** Registers the names of a role. Each argument holds the names of one rank, from 0 up. */
  private static void ranks(Role role, String... ranks) {
    for (int rank = 0; rank < ranks.length; rank++) {
      for (String name : ranks[rank].split(" ", -1)) {
        HINTS.put(normalize(name), new RoleHint(role, rank));
      }
    }
  }

  /** Registers the names of a role in a catalogue, best first. */
  private static void catalog(Role role, String names) {
    String[] ranked = names.split(" ", -1);
    for (int rank = 0; rank < ranked.length; rank++) {
      CATALOG_HINTS.put(ranked[rank], new RoleHint(role, Math.min(rank, 9)));
    }
  }

  /** The hint of a heading in a log or in a catalogue, whichever is being read. */
  static @Nullable RoleHint hint(String heading, ReadOptions options) {
    return options.catalog() ? CATALOG_HINTS.get(normalize(heading)) : hint(heading);
  }

  public static @Nullable RoleHint hint(String heading) {
    // "% Searches" is a share, not a count.
    return heading.length() > 60 || heading.contains("%") ? null : HINTS.get(normalize(heading));
  }

  public static boolean isForwardedFor(String heading) {
    return normalize(heading).endsWith("xforwardedfor");
  }

  public static boolean suggests(String heading, Role role) {
    RoleHint hint = hint(heading);
    return hint != null && hint.role() == role;
  }

  /**
   * Finds the columns with a name given by {@code --column}. It compares exactly, then without
   * case, and then as normalized, and stops at the first comparison that finds any.
   */
  static List<Integer> find(List<String> headings, String name) {
    String normalized = normalize(name);
    List<IntPredicate> comparisons =
        List.of(
            i -> headings.get(i).equals(name),
            i -> SurfaceForm.clean(headings.get(i)).equalsIgnoreCase(SurfaceForm.clean(name)),
            i -> !normalized.isEmpty() && normalize(headings.get(i)).equals(normalized));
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

  static String normalize(String heading) {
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
