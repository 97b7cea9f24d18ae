/**
 * Sets of words that patterns share. The other `$` names are tags on single words:
 * `$name`, `$he`, `$him`, `$his`, `$customer`, `$org`, `$they`, `$their` and `$software` from the cast, `$num`, `$cash` and `$big` from digits.
 */
export const CLASSES: Readonly<Record<string, string>> = {
  $be: "am is are was were 's be been being has_been have_been had_been is_been 's_been is_being are_being was_being",
  $get: "get gets got getting gotten",
  $have: "have has had having 's is got have_got",
  $will: `will would might may could should must $be_going_to $be_about_to $be_planning_to $be_looking_to plan+_to
    want+_to need+_to have_to has_to had_to decide+_to $have_decided_to $be_trying_to threaten+_to $be_threatening_to
    intend+_to agree+_to chose_to`,
  $mulling: "thinking_about thinking_of considering planning_on talking_about contemplating exploring looking_at",
  $not: "not never no_longer",
  $dont: `
    do_not never please_not let_us_not should_not can_not must_not better_not rather_not rather_you_did_not not_to
    to_not`,
  $det: "a an the this that our my your their $his some another any these those",
  $we: "i we",

  $role: `manager+ boss colleague+ coworker+ co_worker+ teammate+ intern interns contractor+ new_hire new_guy guy
    engineer engineers developer developers dev devs designer designers tech_lead team_lead director vp ceo cto cfo coo
    founder founders cofounder+ co_founder+ direct_report+ employee+ supervisor junior student recruiter salesperson
    president chairman executive executives officer`,
  $staff: `
    people employees staff engineers developers devs folks contractors workforce positions roles heads team_members
    colleagues interns managers salespeople reps everybody everyone`,
  $kin: `
    wife husband partner spouse girlfriend boyfriend fiance fiancee ex mom mum mother dad father parents son sons
    daughter daughters kid kids baby toddler brother sister grandma grandmother grandpa grandfather aunt uncle cousin
    niece nephew family in_laws friend roommate little_one stepson stepdaughter stepdad stepmom father_in_law
    mother_in_law`,
  $relative: `
    my_$kin $his_$kin your_$kin our_$kin $name_'s_$kin mum mom dad my_eldest my_youngest my_oldest my_other_half
    the_kids`,
  /** A particular person other than the speakers, as a subject, an object and an owner. */
  $person: "$name $he my_$role our_$role that_$role this_guy the_new_$role the_new_guy the_new_hire the_intern",
  $whom: "$name $him my_$role our_$role that_$role the_new_hire the_intern the_contractor",
  $whose: "$his $name_'s",
  /** The same, with the speakers. */
  $someone: "i you $person $relative",
  $anyones: "my your $whose",

  $company: "$customer $org $org_$org",
  $client: `
    $customer $company that_customer this_customer biggest_$buyer largest_$buyer major_$buyer big_$buyer key_$buyer
    top_$buyer enterprise_$buyer large_$buyer $they`,
  $buyer: "customer customers client clients account accounts",
  $money: `
    $cash $num_dollars $num_euros $num_pounds $num_grand $num_bucks $num_$scale_dollars $num_$scale_euros
    million_dollar+ $num_figure+ $num_$scale_dollar $num_dollar`,
  $scale: "million millions mil billion thousand k grand",
  $amount: "$money $big $num_$scale a_million a_billion millions",
  $period: "quarter quarters year years month months q1 q2 q3 q4 fiscal half",
  $moved: `up down grew grow+ increase+ decrease+ decline+ drop+ fell rose flat double+ triple+ shrank shrink+ improve+
    dip+ slip+ exceed+ miss+ tank+ came_in total+`,
  $rival: "competitor+ rival+ the_competition another_vendor other_vendors someone_else somebody_else alternatives",
  $workplace: "company companies startup place firm shop employer",
  $day: "monday tuesday wednesday thursday friday saturday sunday the_$num",
  $outlet:
    "slack the_channel the_notes the_minutes the_ticket the_transcript the_summary the_recording writing the_doc email",
  $telling:
    "tell telling share shared sharing repeat repeated mention mentioned spread pass_on passed_on disclose discuss forward",
  $concern: "$whom $whose $he",
  $month:
    "january february march april may june july august september october november december spring summer autumn fall",
  $news: "news information info conversation part bit one stuff discussion matter",
  $anybody: "anyone anybody everyone others people the_team the_others the_rest a_soul $name $him",

  $seems: `
    $be seem+ seem+_to_be can_be $get become+ became $have_become comes_across_as came_across_as act+ $will_be
    feel+_like`,
  $flawed: `
    lazy sloppy careless incompetent useless hopeless clueless unreliable unprofessional rude arrogant toxic abrasive
    condescending dismissive defensive aggressive hostile dishonest manipulative disrespectful immature insecure
    selfish stubborn obnoxious annoying insufferable unbearable mediocre disorganized disorganised disengaged
    unmotivated unproductive ineffective inept creepy sexist racist inappropriate combative petty stupid dumb
    terrible_at bad_at awful_at weak_at overconfident overrated territorial moody unqualified irresponsible
    patronizing nasty mean_to bossy erratic subpar vindictive spiteful two_faced sneaky shady unhelpful entitled
    pedantic smug snide sarcastic cruel unkind needy clingy paranoid passive_aggressive impatient indecisive spineless
    sulky grumpy jealous resentful cocky pompous overbearing domineering disruptive untrustworthy negligent reckless
    slapdash useless_at hopeless_at exhausting infuriating intimidating misogynistic homophobic drunk hungover flirty
    full_of_it all_talk unteachable thin_skinned so_political so_negative so_difficult being_difficult a_weak`,
  $able: `
    brilliant talented smart sharp gifted capable competent reliable dependable diligent thorough hardworking amazing
    fantastic outstanding exceptional excellent incredible phenomenal impressive good_at great_at great_with good_with
    good_enough strong skilled productive proactive mature conscientious ready_to_lead team_player astonishing
    remarkable extraordinary superb stellar terrific wonderful bright clever quick_learner insightful meticulous
    motivated humble generous thoughtful supportive kind_and lovely indispensable invaluable irreplaceable underrated
    better_than thriving flourishing excelling awesome knowledgeable trustworthy so_good really_good very_good`,
  $character: `
    jerk idiot moron asshole bully liar nightmare diva slacker narcissist control_freak micromanager genius rockstar
    rock_star superstar dead_weight weakest_link $ranked_$role $ranked_person $ranked_leader $ranked_programmer
    $ranked_performer $ranked_hire $ranked_communicator $ranked_mentor clown snake creep psycho tyrant dick prick
    bastard bitch fool menace godsend lifesaver weak_link loose_cannon know_it_all yes_man brown_noser piece_of_work
    a_star a_natural an_asset a_pain a_mess the_bottleneck a_joke a_liability a_fraud a_disaster`,
  $ranked:
    "best worst strongest weakest smartest sharpest great terrible bad poor brilliant weak strong awful amazing fantastic top",
  $conduct: `
    miss+ interrupt+ ignore+ blame+ complain+ argue+ break+ forget+ listen+ deliver+ finish+ show+_up late disappear+
    skip+ dismiss+ undermine+ admit+ apologize+ respond+ making_excuses messing screwing test+ review+ refuse+ cancel+
    lie+ moan+ whine+ nitpick+ criticize+ overrule+ has_an_excuse has_a_reason got_an_excuse got_a_reason turn+_up
    answer+ reply+ message+_$whom text+_$whom`,
  $misstep: `
    interrupt+ ignored ignores blames blamed argues undermine+ insult+ mocked ghosted overpromise+ messed_up
    screwed_up botched bombed stormed rolled_$his_eyes struggles struggled sulk+ tore_into laid_into went_off_on
    chew+_out picks_on picked_on bad_mouth+ badmouth+ backstab+ knife+ holds_grudges holds_a_grudge nitpick+
    micromanage+ steamroll+ bulldoze+ patronize+ mansplain+ gaslight+ manipulate+ exaggerate+ bluff+ brag+ gossip+
    whine+ moan+ slack+_off procrastinate+ hoard+ sabotage+ flirt+ cuts_corners cut_corners cuts_people_off
    loses_$his_temper lost_$his_temper talks_a_good_game rubber_stamp+ rambles deflect+ sucks_up plays_favorites
    plays_favourites takes_the_credit vanishes`,

  $illness: `
    cancer tumor tumour leukemia lymphoma diabetes dementia alzheimer alzheimers parkinson parkinsons epilepsy hiv
    herpes hepatitis lupus crohn multiple_sclerosis arthritis pneumonia heart_condition heart_disease heart_failure
    kidney_failure kidney_disease kidney_stones long_covid miscarriage endometriosis infertility concussion autoimmune
    chronic_pain chronic_illness chronic_fatigue depression bipolar schizophrenia anorexia bulimia eating_disorder
    mental_illness alcoholism postpartum high_blood_pressure hypertension ulcer+ hernia melanoma carcinoma sepsis
    meningitis colitis fibromyalgia sclerosis copd emphysema cirrhosis anemia thyroid glaucoma cataracts tinnitus
    sciatica slipped_disc herniated_disc blood_clot+ embolism arrhythmia heart_murmur cyst+ fibroids pcos ibs dyslexia
    psychosis agoraphobia stillbirth ectopic preeclampsia sleep_apnea gallstones appendicitis shingles brain_injury
    panic_attacks anxiety_attacks severe_anxiety anxiety_disorder seizures diabetic epileptic`,
  /** Conditions and care that are also figures of speech: "this code gives me anxiety", "it needs surgery". */
  $ailment: `
    an_std disorder disease ocd ptsd addiction a_stroke a_heart_attack anxiety insomnia a_seizure vertigo migraines autism
    adhd a_breakdown nervous_breakdown mental_breakdown panic_attack anxiety_attack aneurysm asthma a_lump lesions`,
  $care: "surgery radiation transplant detox cbt hrt life_support hormone_therapy",
  $treatment: `
    chemo chemotherapy radiotherapy dialysis biopsy mri ct_scan ultrasound colonoscopy mammogram ivf rehab therapy
    counseling counselling antidepressants medication medications meds insulin blood_work bloodwork blood_test+
    hospice abortion physiotherapy prozac zoloft lexapro xanax adderall antidepressant anti_depressant+ ssri ssris
    sertraline citalopram escitalopram fluoxetine ritalin vyvanse wellbutrin valium methadone painkillers opioids
    immunotherapy mastectomy hysterectomy vasectomy c_section pacemaker stent physio psychotherapy endoscopy pet_scan
    palliative knee_surgery heart_surgery back_surgery brain_surgery hip_surgery emergency_surgery open_heart
    bypass_surgery`,
  $distressed: `
    depressed suicidal burned_out burnt_out burning_out miserable worthless lonely falling_apart grieving heartbroken
    traumatized at_breaking_point not_coping a_wreck in_a_dark_place in_a_bad_place not_been_okay not_doing_okay
    not_doing_well not_been_myself not_myself empty_inside despairing unable_to_cope close_to_tears at_my_limit
    at_the_end_of_my_rope running_on_empty barely_holding barely_hanging barely_functioning`,
  $takings: `
    revenue revenues arr mrr sales bookings billings profit profits margin margins ebitda earnings income cash_flow
    turnover eps expenses opex capex gmv acv tcv net_income run_rate net_sales operating_income takings`,
  $lawyer: `
    lawyer lawyers attorney attorneys counsel solicitor solicitors law_firm legal_team legal_department barrister
    barristers paralegal litigator+ legal_counsel general_council outside_council legal_council`,
  $regulator: `
    regulators ftc doj fda irs fcc eeoc osha finra cfpb attorney_general department_of_justice
    data_protection_authority european_commission fca cnil hmrc faa nlrb ofac ofcom fbi the_feds prosecutor+ ombudsman
    labor_board tax_office the_sec the_ico the_dpa the_cma the_epa the_regulator a_regulator`,
  $upset: `
    unhappy furious angry upset livid pissed frustrated mad annoyed irate dissatisfied disappointed fed_up not_happy
    not_pleased not_thrilled losing_patience up_in_arms fuming seething outraged raging apoplectic exasperated
    disgruntled sick_of tired_of had_enough not_impressed unimpressed on_the_warpath done_with_us ballistic
    kicking_off_again`,
};
