import type { Topic } from "./topic.ts";

export const legal: Topic = {
  category: "legal",
  description: "talk about a legal matter",
  certain: `
    sue|sued|suing|sues us|me|them|$whom|the_company|$company, $be|$get|$be_getting sued, threaten+ ~2 sue|legal_action|lawsuit|litigation, $will sue .|over|for|if,
    file+|bring+|brought|face+|settle+|drop+|lost|won|dismiss+|serve+ ~3 lawsuit+|law_suit|class_action|injunction|litigation, lawsuit+|suit|litigation|legal_action against|from,
    cease and|n? desist, attorney client, legal|litigation hold on|notice|., $we|$person|they ~3 subpoena+|subpoenaed, take+|taking|took us|them|me|$whom to court,
    our|my|their|$whose|outside|external|general ~1 $lawyer ~2 said|says|say|told|think+|advise+|want+|sent|recommend+|warn+|believe+|$be_reviewing|$be_looking|asked|called,
    $we|they|$person ~3 under|signed|sign|bound_by|violate+|breach+|broke a|an|the|our|their|my? nda|ndas|non_disclosure|non_compete|noncompete,
    breach of contract, wrongful termination|dismissal, unfair dismissal, patent|trademark|copyright infringement|dispute|troll|lawsuit|suit,
    infringe+ on|upon? their|our|a|the|$company_'s ~1 patent+|trademark+|copyright+|ip, settle+ out of court, settlement agreement|offer|talks|negotiations,
    $regulator ~4 investigate+|investigation|inquiry|fine+|subpoena+|probe|enforcement, investigation|inquiry|letter|subpoena|notice|fine from|by the? $regulator,
    $we|company ~2 under investigation by, harassment|discrimination|retaliation claim+|complaint+|suit|case|lawsuit|allegation+, pending|ongoing litigation|lawsuit+, demand letter,
    stole|steal+|stolen our|their ip|intellectual_property|trade_secrets, $anyones deposition|court_date|trial_date|plea`,
  likely: `
    our|my|their|$whose|outside|external|general|opposing ~1 $lawyer, $lawyer ~1 said|says|told|think+|advise+|want+|sent|$be_involved|$be_reviewing,
    talk+|spoke|speak+|check+|meet+|met|consult+|hire+|call+|letter|heard|hear|involve+|retain+ ~1 to|with|from? a|an|the|some? $lawyer,
    legal said|says|told|thinks|wants|asked|advised|flagged|$be_reviewing|$be_worried|$be_involved|has, run+|ran|check+|talk+|spoke|send|sent|loop+|clear+ ~2 by|past|with|to|in legal .|first|about|before|and,
    legal action|dispute+|battle|trouble|threat+|advice|exposure|risk+|fees|costs|expenses|proceedings|matter+|issue+|case|claim+|fight|letter|notice|liability,
    the|this|that|a|our lawsuit|litigation|arbitration|injunction|subpoena, under nda, go|going|went to court|trial|arbitration, the court|judge|jury ruled|decided|found|ordered|denied|granted|said,
    court case|order|date|hearing|ruling|decision, district|supreme|federal|appeals court, class action, we ~3 liable|in_breach|infringing|fined|audited, contract|contractual|ip|licensing dispute,
    violate+|violation_of|breach+ ~2 gdpr|hipaa|gpl|license|licence|law|contract|agreement|patent+|regulations, gdpr|hipaa|gpl|license|compliance violation+|fine+|complaint,
    report+|notify+|disclose+ ~3 $regulator|authorities, regulatory inquiry|investigation|action|scrutiny|fine+|approval+, who owns the ip, ip ownership|assignment|rights|theft,
    file+|apply+ ~2 patent+|trademark, press+ charges, criminal charges|case|investigation, charged with ~1 fraud|assault|theft|a_crime, plead+ guilty, lawyer+ up, their|our patent+, whistleblower+|whistle_blower+`,
  possible:
    "in|to court, the settlement, the judge, the trial, against the law, put+ ~2 in writing, $dont delete any|anything|emails, the allegation+, data breach, settle+ with|for_$amount, legally, the_case against",
  terms: `
    lawsuit+|law_suit+, litigation, $lawyer, nda|ndas|non_disclosure, subpoena+, sue|sued|suing, plaintiff+|defendant+, arbitration, injunction, infringe+|infringement, deposition,
    intellectual_property, trade_secret+, non_compete|noncompete, indemnify+|indemnification|indemnity, regulator|regulators, antitrust, defamation|libel, negligence|malpractice, patent|patents, embezzle+|embezzlement`,
  hints:
    "legal, illegal, court+, judge, jury, settle+|settlement, liable|liability, damages, dispute+, contract+, clause+, trademark+, copyright+, regulatory, compliance, appeal+, ruling, allege+|allegation+, fraud, law|laws, testify+|testimony, breach+, investigation, violate+|violation+, penalty+, agreement",
};
