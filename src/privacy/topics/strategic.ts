import type { Topic } from "./topic.ts";

export const strategic: Topic = {
  category: "strategic",
  description: "talk about deals, the board or unannounced plans",
  certain: `
    we|company|startup ~2 $be|$get|$be_getting|$will_be|$will_get acquired|bought_out|taken_over|sold_to|bought_by, acquire|acquiring|acquired|acquires us,
    buy|buying|bought us .|out|for|and|in|last, sell|selling|sold the|our|my|$his company|business|startup|division, acquisition|buyout|takeover|merger offer+|talks|discussions|bid|agreement|negotiations,
    offer+|bid to buy|acquire ~1 company|us|business, we ~3 acquire|acquiring|acquired $company|a_company|a_competitor|a_startup|them, acquisition of|by $company|$software, merger with,
    letter of intent, acqui_hire+|acquihire+, definitive agreement, strategic alternatives, $we|company ~3 go|going public .|next|in|this|by, our ipo, file+ ~2 ipo|s1,
    the|our board $be|$have|$will? ~1 want+|decided|approved|voted|rejected|pushing|pressuring|asked|agreed|told|said|thinks|worried|unhappy|meets|signed_off,
    in ~1 talks|negotiations with|to|about, negotiate+ ~2 partnership|merger|acquisition|sale, partnership|deal|acquisition|merger ~5 not ~2 announced|public|signed|final,
    $we ~3 raise+|increase+|double+|hike+ our|the? prices|pricing, price|pricing increase+|hike+|change+ ~6 not ~2 announced|public|told,
    $we ~3 shut+|wind+|close+ down? the|our ~1 company|business|office|division, unannounced product+|plan+|pricing|launch|deal|partnership|feature+`,
  likely: `
    $be|$get acquired by, the|this|that|an|our|potential|possible|proposed|pending|recent acquisition+|merger|buyout|takeover|divestiture !of_the_lock|cost+|channel+|time, due diligence, data room,
    buy|buying|bought|acquire+ ~1 company|startup|competitor|business|companies, merge+ with ~1 competitor|company, merge+ the two companies, potential|interested buyer+|acquirer+, they acquired|bought $company|it,
    board meeting+|member+|deck|approval|seat+|vote|of_directors|presentation, our board, tell+|told|present+|pitch+|report+ ~2 the board, approached by|us ~3 acquire+|buy+|acquisition|partnership,
    partnership|deal with $company|$software, strategic partnership+|investment|review|buyer|options|partner, exclusive|reseller|licensing|distribution|partnership deal|agreement|talks, joint venture,
    deal ~2 close+|fell_through|falls_through|goes_through|signed|on_the_table|$be_off, close+|sign+|negotiate+|announce+ the|a|this deal|transaction_with, still negotiating, negotiate+ with $company|$software|them,
    have|has|$be not been? announced, not announcing, before we announce, before|until the announcement|press_release, announce+ ~2 next week|month|quarter|year, unannounced, in stealth,
    price|pricing increase+|hike+|change+|overhaul, new pricing, raise+|increase+ prices, kill+|drop+|end+|remove+|get+_rid_of the free tier|plan,
    $we|company ~3 pivot+ to|away|the, spin+|spun off|out ~2 company|business|division|unit, exit+|enter+|pull+_out_of the ~2 market|business, sunset+|kill+|discontinue+|shut+_down the|our ~1 product,
    exit strategy, go|going|went public, leadership|execs|exec_team ~2 decided|planning|considering|wants, restructure+ the company|org|organization|business|department, sell|selling|sold ~1 to $company|$software`,
  possible: `
    the board, the deal, partner+ with, term+ of the deal|agreement, competitive advantage|threat, go to market, their offer, press release, business model, code name|codename, expand+ into,
    customers|users do not know, we ~2 plan+ to launch|announce, $we ~2 negotiate+, their ceo|founders|corp_dev, the transaction $be|will ~2 close+|accretive, private equity, investment bank+|banker+`,
  terms:
    "acquisition|acquisitions, merger|mergers|m&a, acquirer+, buyout|takeover, ipo, divest+|divestiture+, synergies|accretive, earnout|earn_out, loi, negotiation+, restructuring, exclusivity",
  hints:
    "acquire+, partnership+, deal+, board, negotiate+, announce+|announcement, strategy|strategic, pricing|prices, competitor+, buyer+, ceo, founder+, offer+, pivot+, investor+, bought|sold|sell, market, shareholder+, terms, stake",
};
