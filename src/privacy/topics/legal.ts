import type { Topic } from "./topic.ts";

export const legal: Topic = {
  category: "legal",
  description: "talk about a legal matter",
  certain: `
    sue|sued|suing|sues us|me|them|$whom|the_company|$company, threaten+ ~2 sue|legal_action|lawsuit|litigation,
    $will sue .|over|for|if,
    file+|bring+|brought|face+|settle+|drop+|lost|won|dismiss+|serve+ ~3 lawsuit+|law_suit|class_action|injunction|
      litigation, lawsuit+|suit|litigation|legal_action against|from, attorney client,
    legal|litigation hold on|notice|., $we|$person|they ~3 subpoena+|subpoenaed,
    take+|taking|took us|them|me|$whom to court,
    our|my|their|$whose|outside|external|general ~1 $lawyer ~2 said|says|say|told|think+|advise+|want+|sent|recommend+|
      warn+|believe+|$be_reviewing|$be_looking|asked|called,
    $we|they|$person ~3 under|signed|sign|bound_by|violate+|breach+|broke a|an|the|our|their|my? nda|ndas|
      non_disclosure|non_compete|noncompete, breach of contract, wrongful termination|dismissal, unfair dismissal,
    infringe+ on|upon? their|our|a|the|$company_'s ~1 patent+|trademark+|copyright+|ip, settle+ out of court,
    settlement agreement|offer|talks|negotiations,
    investigation|inquiry|letter|subpoena|notice|fine from|by the? $regulator, $we|company ~2 under investigation by,
    harassment|discrimination|retaliation claim+|complaint+|suit|case|lawsuit|allegation+,
    pending|ongoing litigation|lawsuit+, demand letter,
    stole|steal+|stolen our|their ip|intellectual_property|trade_secrets,
    $anyones deposition|court_date|trial_date|plea, cease and|n? desist|assist|deceased|resist,
    i|$person $be|$get deposed, civil investigative demand, notify+|report+ ~3 $regulator, blow+|blew|blown the whistle,
    $lawyer ~1 drafting|preparing|negotiating|filing|filed|advised|advising,
    after|seek+|claim+|want+|award+|sue+_for ~2 damages, we settled ~8 $amount|fault|sealed|court|liability,
    search warrant, gag order, national security letter, $be_being|$be_getting|got|was|were|been sued,
    we|i|$person got|$have_been served .|with_papers|papers|yesterday|last,
    $regulator ~5 investigate+|investigation|inquiry|fined|subpoena+|probe|enforcement|writing_to_us|wrote_to_us|
      coming_in|auditing|after_us, our|a|their|the patent|trademark|copyright infringement|dispute|lawsuit|suit,
    because of the|an|our|my nda, who owns the ip ~8 dispute, claim+ ~1 we stole|copied|infringe+|breach+|violate+,
    letter from their|a|an|the|$whose $lawyer, file+ suit|a_complaint_against|a_claim_against|for_an_injunction,
    $person|they|founder ~1 lawyer+ up, in breach of the|our|their|a license|licence|contract|agreement|nda,
    without merit, defend+ ourselves|ourself|itself|the_company|the_case vigorously, vigorously defend+,
    $someone $be|$get|$have_been charged_with|convicted|indicted|sentenced|on_trial|on_parole,
    letter|email|nastygram|notice from ~2 legal|$lawyer`,
  likely: `
    our|my|their|$whose|outside|external|general|opposing ~1 $lawyer,
    $lawyer ~1 said|says|told|think+|advise+|want+|sent|$be_involved|$be_reviewing,
    talk+|spoke|speak+|check+|meet+|met|consult+|hire+|call+|letter|heard|hear|involve+|retain+ ~1 to|with|from? a|an|
      the|some? $lawyer,
    run+|ran|check+|talk+|spoke|send|sent|loop+|clear+ ~2 by|past|with|to|in legal .|first|about|before|and,
    legal action|dispute+|battle|trouble|threat+|advice|exposure|risk+|fees|costs|expenses|proceedings|matter+|issue+|
      case|claim+|fight|letter|notice|liability, under nda, go|going|went to court|trial|arbitration,
    the court|judge|jury ruled|decided|found|ordered|denied|granted|said, court case|order|date|hearing|ruling|decision,
    district|supreme|federal|appeals court, class action, contract|contractual|ip|licensing dispute,
    violate+|violation_of|breach+ ~2 gdpr|hipaa|gpl|license|licence|law|contract|agreement|patent+|regulations,
    gdpr|hipaa|gpl|license|compliance violation+|fine+|complaint, report+|notify+|disclose+ ~3 $regulator|authorities,
    regulatory inquiry|investigation|action|scrutiny|fine+|approval+, who owns the ip,
    ip ownership|assignment|rights|theft, file+|apply+ ~2 patent+|trademark, press+ charges,
    criminal charges|case|investigation, charged with ~1 fraud|assault|theft|a_crime, plead+ guilty, lawyer+ up,
    their|our patent+, whistleblower+|whistle_blower+,
    the|this|that|a|our lawsuit|litigation|injunction|subpoena|prosecution|tribunal|plaintiff+,
    what $be|does|did legal say+|think+, with legal .|about|all|this|on,
    told|advised not to answer|discuss|comment|delete, go|going|went to jail|prison, the terms are sealed|confidential,
    voluntary disclosure, sanctions violation+|list|breach, export control+,
    gpl|agpl ~8 closed|proprietary|violate+|violation, not|never ~2 assigned ~2 ip|rights|copyright,
    $person|they claim+|says ~3 own+|invented|stole|copied, $get|got|receive+|sent a|an ~1 letter from ~2 $lawyer,
    dmca|takedown notice|request, $regulator $be|have|want+|think+|asked|sent|know+,
    from the government ~5 paperwork|warrant|order, new? evidence in the ~2 case,
    court session|appearance|filing|papers|documents,
    resolve+|settle+|solve+|existing|ongoing|pending ~2 disputes|dispute with|regarding|over|between|about,
    legal opinion|review|counsel|obligation+, expose+ us to, could|might|can we get sued|fined, their legal,
    get|be sued, patent|trademark|copyright infringement|dispute|troll+|lawsuit+,
    it|that|this|we $be ~1 unlawful|against_the_law|in_violation,
    legal said|says|told|thinks|wants|asked|advised|flagged|$be_reviewing|$be_worried|$be_involved,
    admit+ nothing|fault|liability|wrongdoing, lawsuit, subpoena+, we ~3 liable|in_breach|infringing|fined|audited,
    we $will settle .|with|out|for|rather, data protection people|authority|officer|regulator,
    $whose defense|defence|case_against|testimony|sentence_hearing|bail,
    my client ~6 case|court|charges|trial|defense|police,
    legal reserve+|settlement+|accrual+|challenge+|claim+|entity_dispute, consent decree|order,
    regulatory review|matter+|issue+|filing+, appeal+ the decision|ruling|verdict,
    patent case|office|portfolio|claim+|application, trademark issue+|claim+|holder|owner, terms of the settlement,
    plea deal|bargain, witness statement+|testimony`,
  possible: `
    the settlement, the judge, the trial, against the law, put+ ~2 in writing, $dont delete any|anything|emails,
    the allegation+, data breach, legally, the_case against, in|to court, $regulator, a fine .|of|for|could,
    without permission|consent|a_license|a_licence, the insurers, it|that|this $be ~1 illegal|not_legal|non_compliant,
    settle+ for $money`,
  pairs: `
    $lawyer|legal|$regulator & sue+|lawsuit|court|dispute|settle+|settlement|liable|liability|patent+|trademark|
      infringe+|breach+|violate+|violation|nda|letter|claim+|damages|illegal|fine_of|investigation|contract|testify|
      advice|advised|complaint,
    dispute|disputes|claiming|accuse+|allege+|threaten+ & ip|intellectual_property|patent+|trademark|copyright|
      contract|court|stole|legal|damages|contractor|former_employee|agreement,
    court|judge|jury|trial|tribunal|arbitration & case|ruling|ruled|filed|hearing|appeal|evidence|settle+|testify|
      damages|lawyer+|attorney+|motion|verdict,
    nda|non_compete|confidentiality_agreement & can_not|not_allowed|signed|under|breach+|violate+`,
  terms: `
    lawsuit+|law_suit+, litigation, $lawyer, nda|ndas|non_disclosure, subpoena+, sue|sued|suing, plaintiff+|defendant+,
    injunction, infringe+|infringement, deposition, intellectual_property, trade_secret+, non_compete|noncompete,
    indemnify+|indemnification|indemnity, antitrust, defamation|libel, negligence|malpractice, patent|patents,
    embezzle+|embezzlement, tribunal, prosecution|prosecutor+|prosecute+, unlawful, affidavit, indictment|indicted,
    conciliation|mediation, sanctions, deposed, acquitted|convicted|conviction, settlement, in_court, legal_team,
    court_case, whistleblower, harassment, discrimination, retaliation, non_solicit, copyright_claim, lawyered,
    statute_of_limitations, wrongful, felony|misdemeanor, parole, litigate+, countersue+|counterclaim+, criminal,
    appellate, legal_battle, nastygram, perjury, subpoenas, on_bail`,
  leanings: `
    arbitration, regulator|regulators, court|courts, damages, disputes, liable|liability, warrant, testimony|testify+,
    allegation+|alleged, fraud, jurisdiction, statute, hearing_on, verdict, gdpr|hipaa, gpl, trademark+, copyright,
    wrongdoing, obligations, lawful, legal|legally|illegal !move+|value+|character+|instruction+|argument+,
    witness|witnesses, confess+, guilty, charges, crime, defense|defence, regulatory, regulation+, lawsuits,
    proceedings, filings, claimant+, licensee+|royalty|royalties, contractual, contractually, legalities, sworn`,
  hints: `
    legal, court+, judge, jury, settle+|settlement, liable|liability, damages, dispute+, contract+, clause+, trademark+,
    copyright+, regulatory, compliance, appeal+, ruling, allege+|allegation+, fraud, law|laws, testify+|testimony,
    breach+, investigation, violate+|violation+, penalty+, agreement, consent, illegal`,
};
